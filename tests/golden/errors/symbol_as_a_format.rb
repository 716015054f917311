puts Time.at(0).strftime(:year)
