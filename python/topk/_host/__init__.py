"""Runs a study's code for one compute thread of the `topk` command. Nothing here is public."""
