"""What `assert_same` and the pytest plugin do with a program's output."""
