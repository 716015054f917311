puts format("%d", "many")
