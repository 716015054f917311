require "liquid"
require "mustache"

products = Array.new(100) { {"name" => "item <#{it}>", "price" => it * 3, "tags" => %w[new red small].first(it % 4)} }
liquid = <<~LIQUID
  {% for product in products %}{% if product.price > 50 %}<li class="{% cycle 'odd', 'even' %}">{{ product.name | escape | upcase }}
  {{ product.price | times: 2 | plus: 1 }} {{ product.tags | join: ", " | default: "none" }}</li>{% endif %}{% endfor %}
LIQUID
mustache = "{{#products}}<li>{{name}} {{price}}{{#tags}} [{{.}}]{{/tags}}{{^tags}} none{{/tags}}</li>{{/products}}"
p 250.times.sum { Liquid::Template.parse(liquid).render("products" => products).size }
p 250.times.sum { Mustache.render(mustache, "products" => products).size }
