"""A log robot for amateur-radio contests. Its public surface is the `logrobot` command."""
