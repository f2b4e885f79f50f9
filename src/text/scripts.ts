const RIGHT_TO_LEFT =
  /^(ar|arc|ckb|dv|fa|he|iw|ks|ps|sd|syr|ug|ur|yi)(-(?![a-z]{4}\b)|$)|^[a-z]+-(adlm|arab|hebr|nkoo|rohg|syrc|thaa)\b/i;

/** The direction of a language's script. `Intl` is not asked, as its answers differ between releases of Node. */
export const directionOf = (lang: string): 'ltr' | 'rtl' =>
  RIGHT_TO_LEFT.test(lang.replaceAll('_', '-')) ? 'rtl' : 'ltr';
