def countdown(n) = countdown(n - 1) + 1
countdown(3)
