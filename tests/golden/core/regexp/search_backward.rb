p "blablabla".rindex(/.{4}/, 5), "été".rindex(/.t/), "abc".rindex(/bc/, 1), "a1b22".rpartition(/\d+/), "abc".rindex(/z/)
