"""What people change. Each kind of action is one class, which every front uses."""
