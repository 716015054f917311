ENV["TZ"] = "EST5"
[-2**63 - 1, -2**63, -2**63 + 1, 2**63 - 1, 2**63].each do |seconds|
  time = Time.at(seconds)
  p [time.to_i, time.utc_offset, time.strftime("%F %T")]
end
