"""The one table of the names that providers give to columns, and of what each says.

A name is taken apart into words, in any order. Each word adds the ideas under which it is listed here, and
`meanings` reads the sum. To teach bedfast another provider's name, add it to its line.
"""

# Spellings are in lower case, without accents or punctuation.
SPELLINGS = {
    # Heights. A "symbol" is a name in itself, and is preferred to words.
    "wave significant height symbol": "hs hm0 hmo hsig hsign swh wvht vhm0 vcar wssh wavehs hsm0 htsgw "
    "htsgwsfc thgt hsmo sigwh",
    "wave significant height fallback": "h13 h13d h3 vavh whth vwh vghs vtdh hwa hwahwa",
    "wave height maximum": "hmax hmaxd vzmx vcmx vemh wmxh maxwh",
    "wave height other": "h10 h110 hrms hmean havg hav vh110 vhza",
    "wave significant height partition": "shww shts wwh shgt whgt phs hsw hswell hsea wvhgt",
    "significant": "significant sig sign signif signifikant signifikante significante significativa "
    "significative significatif characteristic",
    "height": "height heights ht hgt altura hauteur hoogte hojd hohe hoyde hoejde altezza",
    "wave": "wave waves oleaje ola olas onda ondas ondulacao vague vagues houle golf vag wellen bolge",
    # Periods.
    "wave period peak symbol": "tp dpd tpeak pp1d vtpk vtp wppe wavetp tps rtp smtp perpw perpwsfc tper pwp "
    "tp1 rtpeak",
    "wave peak frequency": "fp",
    "wave period zero-crossing symbol": "tz apd tm02 t02 tm2 vtm02 vtza vtzm mp2 wpsm wpmh wavetz",
    "wave period first-moment symbol": "tm01 tm1 t01 mp1 vtm01 wpfm waveta",
    "wave period energy symbol": "te tm10 vtm10 tmm10 tmm1 t0m1 tm0m1",
    "wave period energy unsure": "mwp",
    "wave period mean": "tm tmean tavg tav",
    "wave period partition": "swp wwp mpww mpts ptp sper wper",
    "period": "period periods periode periodo perioden",
    "frequency": "frequency freq",
    "peak": "peak dominant modal pico pic piek picco",
    "mean": "mean medio media moyenne moyen medel gemiddelde mittlere",
    "average": "average avg",
    "zero-crossing": "zerocrossing",
    "first-moment": "firstmoment",
    "energy": "energy inversemoment",
    # Directions, which are where waves come from and where currents go, unless the name says otherwise.
    "wave direction symbol": "mwd vmdr mdir dp dirp dirm dm dmd wavedp vped vdir wpdi sswmd thtp th0 dirpw "
    "dirpwsfc tdir pwd dpm thetap thetam",
    "wave direction toward symbol": "vmd",
    "wave direction unsure": "thq pdir",
    "wave direction partition": "swd wwd mdww mdts sdir",
    "direction": "direction dir dirn theta direcc direccion direcao direzione "
    "richting richtung riktning retning",
    "from": "from coming proced procedencia provenance",
    "toward": "to toward towards going propagation prop propagacion",
    # Currents.
    "current": "current currents cur curr seawater corriente courant stroom strom stromung",
    "speed": "speed spd velocity vel magnitude velocidad vitesse snelheid hastighet geschwindigkeit",
    "current speed symbol": "hcsp cspd",
    "current direction symbol": "hcdt cdir",
    "current east symbol": "uo ewct ucur utotal wateru",
    "current north symbol": "vo nsct vcur vtotal waterv",
    "east": "eastward east zonal u",
    "north": "northward north meridional v",
    "east grid": "x",
    "north grid": "y",
    "water-level": "waterlevel",
    # Part of the sea, and the whole of it.
    "partition": "swell windsea ww sw partition primaryswell fondo deining dyning f1 f2",
    "wind": "wind viento vent vind gust",
    "sea": "sea",
    "total": "total combined tot",
    "maximum": "max maximum maxima maximal maximale maximo highest largest",
    "other": "min minimum sigma std stdev sd deviation error err uncertainty rms spread spreading spr sprtp "
    "spreiding dispersion bias anomaly diff difference count return crest trough steepness stokes drift "
    "tenth power flux upward vertical air ice sound ship",
    # Columns that say which rows to use.
    "flag": "qc flag flags quality qflag qf qual qartod kvalitet kwaliteitsoordeel calidad qualite",
    "station": "station stations stn site platform buoy boya location meetpunt locatie estacion point node",
    "level": "depth deph bin level layer matdjup",
    "latitude": "latitude lat latitud",
    "longitude": "longitude lon long lng longitud",
    "variable": "variable parameter param grootheid quantity",
    "value": "value values result numeriekewaarde waarde valor",
    "unit": "unit units eenheid enhet",
    "label": "id name code number no nr identificatie omschrijving namn nummer",
    # Words that change nothing, with the usual units.
    "": "of the at and in del de la het van vid surface seasurface spectral spectrum spectrale espectral "
    "domein varde control primary agg principal ocean true n deg degree degrees degt grados rad m cm mm ft "
    "feet meter meters metre metres s sec second seconds hz kt kts knot knots",
}

# Words that belong together, replaced before a name is taken apart.
PHRASES = {
    r"at variance spectral density maximum": "peak",
    r"(from variance spectral density )?second frequency moment|moments 0 2|second moment": "zerocrossing",
    r"(from variance spectral density )?first frequency moment|moments 0 1|first moment": "firstmoment",
    r"(from variance spectral density )?inverse frequency moment|moments minus1 0": "inversemoment",
    r"\b(peak|wave|mean|avg|dominant) per\b": r"\1 period",
    r"zero ?(up|down)? ?cross(ing)?": "zerocrossing",
    r"\bt ?m? ?(0 )?minus1( ?0)?\b": "tmm10",
    r"\b(t ?m?|h ?m) ?0 (\d)\b": r"\g<1>0\2",
    r"\bh ?1 (3|10)\b": r"h1\1",
    r"(average|mean) (height )?(of )?(the )?highest (one )?(third|1 3)": "h13",
    r"wind (waves?|seas?) and swell( waves)?|sea and swell|total sea": "total wave",
    r"total swell|wind (waves?|seas?)|mar de viento": "partition wave",
    r"sea ?(surface|state)": "seasurface",
    r"(sea ?)?water (?=velocity|speed|[uvxy]\b|to |direction)|sea ?water": "seawater ",
    r"(water|sea|tide) (level|elevation)|surface elevation": "waterlevel",
    r"(from|(relative |related )?to|wrt) (true |magnetic )?north|(degrees?|deg) (north|east)": "",
    r"\d+ to \d+|\d+ ?min\b|0 n 90 e|\b(c?m) s( minus1)?\b": "",
}

# The columns of a row's time are known by their whole names.
_ZONE = "(utc|gmt|local|iso)?"
TIMES = (
    rf"(datetime|timestamp|validtime|obstime|datum|datumtid|fecha|epoch|epochtime|unixtime){_ZONE}",
    f"date{_ZONE}",
    rf"(time|zeit|tid|tijd){_ZONE}",
)
YEAR = "yy|yyyy|year|yr|wateryear|season|aa|aaaa|jahr|jaar|annee"
MONTH, DAY = "mm|mo|mon|month|mes|monat|maand|mois", "dd|dy|day|dia|tag|dag|jour"
HOUR, MINUTE = rf"(hh|hr|hour|hora|stunde|uur|heure){_ZONE}", "mm|mn|mi|min|minute"
