"""Works out how a file is to be read: the command and the pages share it."""
