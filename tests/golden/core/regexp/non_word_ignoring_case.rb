p "ask_é sk".gsub(/[\W_]/i, "-"), "éSk1".scan(/[^\W\d]/i), "ask é".scan(/\W/i)
