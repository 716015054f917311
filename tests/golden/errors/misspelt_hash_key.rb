settings = { colour: "red", size: 3 }
p settings.fetch(:color)
