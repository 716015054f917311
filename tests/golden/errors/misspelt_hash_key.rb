settings = { colour: "red", size: 3 }
settings.fetch(:color)
