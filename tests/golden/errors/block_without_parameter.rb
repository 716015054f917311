[1, 2].each { puts number }
