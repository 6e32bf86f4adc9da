"""What the robot does by itself: fetch, answer, send, and the daily digest."""
