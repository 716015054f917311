puts "%d apples and %d pears" % 3
