INSERT INTO pets (name, legs) VALUES ('Rex', 4);
INSERT INTO owners (name) VALUES (NULL);
