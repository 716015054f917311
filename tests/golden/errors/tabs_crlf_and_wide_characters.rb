if true
	names = { "日本" => "[31m" }; p names["日本"].lenght
end
