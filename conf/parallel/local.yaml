backend: loky
