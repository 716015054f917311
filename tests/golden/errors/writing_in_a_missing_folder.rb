File.write("no_such_folder/out.txt", "text")
