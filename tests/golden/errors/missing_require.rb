puts JSON.generate([1])
