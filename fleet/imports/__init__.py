"""From a user's file to stored records and back, for the browser and the command line alike."""
