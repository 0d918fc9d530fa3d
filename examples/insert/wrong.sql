INSERT INTO pets (name, legs) VALUES ('Rex');
