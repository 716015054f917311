value = null
p value
