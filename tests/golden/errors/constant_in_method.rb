def tax
  Rate = 0.2
end
