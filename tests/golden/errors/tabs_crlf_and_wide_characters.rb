if true
	names = { "日本" => "[31m" }; names["日本"].lenght
end
