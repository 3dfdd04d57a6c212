from istiwa_tools import languages

languages.offer()
