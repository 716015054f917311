puts Hello
