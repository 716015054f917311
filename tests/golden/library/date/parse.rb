require "date"

["2024-03-09", "9 March 2024", "March 9th, 2024", "Sat, 09 Mar 2024 14:30:00 +0100", "20240309T143000Z", "9/3/2024",
 "2024-W10-6", "2024-069", "Sat Mar  9 14:30:00 EST 2024", "09-Mar-24", "Mar 2024", "2:30 pm", "2024-03-09T14:30:00.25-05:00"].each do |text|
  p Date._parse(text).sort.to_h
end
p Date.strptime("03/09/24", "%m/%d/%y"), DateTime.strptime("1700000000", "%s")
