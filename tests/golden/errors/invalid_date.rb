require "date"
Date.parse("no date")
