"""The fleet's figures for a period, a depot and a model, added up from stored monthly sums."""
