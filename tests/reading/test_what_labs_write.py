"""Forms and small tables as exhibits and manuals have them. The printed results are from a calculator."""

import pytest

from tests.workbooks import grid

WLAN, LORA, UNII = (22, 2412, 20), (30, 915, 20), (21, 5180, 20)
TABLE = """
        Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²)
        WLAN | 2412            | 20          | 2          | 20            | 0.0315                 | 1"""

ONE_RADIO = {
    "bare symbols": """
        f | 2412   | MHz
        P | 100    | mW
        G | 1.585
        R | 20     | cm
        S | 0.0315 | mW/cm²""",
    "symbols with equals signs in cells of their own": """
        f  | = | 2412   | MHz
        Pt | = | 20     | dBm | = | 100   | mW
        Gt | = | 2      | dBi | = | 1.585
        R  | = | 20     | cm
        Pd | = | 0.0315 | mW/cm²""",
    "symbols before their meanings": """
        Symbol | Meaning                          | Value  | Unit
        f      | Frequency                        | 2412   | MHz
        P      | Power into the antenna           | 100    | mW
        G      | Numeric gain of the antenna      | 1.585
        R      | Distance to the radiation centre | 20     | cm
        S      | Power density                    | 0.0315 | mW/cm²""",
    "symbols with their meanings after the unit": """
        f = | 2412   | MHz    | frequency of operation
        P = | 100    | mW     | power input to the antenna
        G = | 1.585  |        | numeric gain of the antenna
        R = | 20     | cm     | distance to the centre of radiation
        S = | 0.0315 | mW/cm² | power density""",
    "a header of symbols": """
        f    | P   | G     | R  | S
        2412 | 100 | 1.585 | 20 | 0.0315""",
    "a header of symbols over a row of units": """
        f    | P   | G   | R  | S
        MHz  | dBm | dBi | cm | mW/cm²
        2412 | 20  | 2   | 20 | 0.0315""",
    "typed symbols": """
        f = 2412 MHz
        P = 20 dBm = 100 mW
        G = 2 dBi = 1.585
        R = 20 cm
        S = PG / 4πR² = 100 × 1.585 / (4π × 20²) = 0.0315 mW/cm²""",
    "typed symbols in one cell": """
        f = 2412 MHz, P = 100 mW, G = 2 dBi, R = 20 cm
        S = 0.0315 mW/cm²""",
    "typed symbols with their meanings": """
        Frequency: 2412 MHz
        P = power input to the antenna = 100 mW
        G = numeric gain of the antenna = 1.585
        R = distance to the antenna = 20 cm
        S = power density = 0.0315 mW/cm²""",
    "typed lines with bullets and remarks": """
        • Operating frequency: 2412 MHz
        • Maximum output power: 20 dBm (declared by the manufacturer)
        • Antenna gain: 2 dBi (PCB antenna)
        • Separation distance: 20 cm or more
        • Power density: 0.0315 mW/cm² < 1 mW/cm²""",
    "typed lines without a colon": """
        Frequency 2412 MHz
        Maximum output power 20 dBm
        Antenna gain 2 dBi
        Distance 20 cm
        Power density 0.0315 mW/cm²""",
    "each value under its label": """
        Frequency
        2412 MHz
        Output power
        20 dBm
        Antenna gain (dBi)
        2
        Distance
        20 cm""",
    "values under their labels, two abreast": """
        Frequency (MHz)    | Output power (dBm)
        2412               | 20
        Antenna gain (dBi) | Distance (cm)
        2                  | 20
        EIRP (mW)          | Power density (mW/cm²)
        158.49             | 0.0315""",
    "inputs in one row and results in another": """
        Frequency (MHz) | Power (dBm)   | Gain (dBi)
        2412            | 20            | 2

        EIRP (mW)       | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²)
        158.49          | 20            | 0.0315                 | 1""",
    "decibels and watts on one line, with a label for each": """
        Frequency            | 2412 | MHz
        Maximum output power | 20   | dBm | 0.1 | W
        Antenna gain         | 2    | dBi
        Numerical gain       | 1.585
        Distance             | 0.2  | m   | 7.874 | in""",
    "decibels and watts in one cell": """
        Frequency    | 2412 MHz
        Power        | 20 dBm=100mW
        Antenna gain | 2 dBi or 1.585 numeric
        EIRP         | 22 dBm / 158.5 mW
        Distance     | 7.874 inches 0.2 metres""",
    "a tolerance in brackets": """
        Frequency               | 2412 MHz
        Nominal conducted power | 17dBm (Tolerance: +/- 3dB)
        Antenna gain            | 2 dBi
        Distance                | 20 cm""",
    "a sum in a cell": """
        Frequency | 2412 MHz
        EIRP      | 20 dBm + 2 dBi = 22 dBm
        Distance  | 20 cm""",
    "a remark after each value": """
        Frequency range    | 2412 MHz to 2462 MHz (11 channels)
        Max. output power  | 20 dBm (802.11b, channel 6)
        Antenna gain       | 2 dBi, declared by the applicant
        Separation         | at least 20 cm""",
    "the regulators side by side": """
                                | FCC    | ISED
        Frequency (MHz)         | 2412   | 2412
        Power (dBm)             | 20     | 20
        Gain (dBi)              | 2      | 2
        Distance (cm)           | 20     | 20
        Power density           | 0.0315 mW/cm² | 0.315 W/m²
        Limit                   | 1 mW/cm²      | 5.37 W/m²""",
    "the regulators side by side under shared inputs": """
        Frequency     | 2412   | MHz
        Power         | 20     | dBm
        Gain          | 2      | dBi

                      | FCC    |        | ISED
        Distance      | 20     | cm     | 20    | cm
        Power density | 0.0315 | mW/cm² | 0.315 | W/m²
        Limit         | 1      | mW/cm² | 5.37  | W/m²""",
    "a summary above a table": f"""
        Radio type              | WLAN
        Antenna gain            | 2 dBi
        Highest conducted power | 20 dBm, 100 mW
        Highest EIRP            | 22 dBm, 158.49 mW
        {TABLE}""",
    "a summary after a table": f"""{TABLE}

        Summary
        Maximum EIRP          | 158.49 | mW
        Maximum power density | 0.0315 | mW/cm²
        Separation distance   | 20     | cm""",
    "a block of inputs above a table of results": """
        Output power | 20 | dBm
        Antenna gain | 2  | dBi

        Frequency (MHz) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²)
        2412            | 20            | 0.0315                 | 1""",
    "a block of inputs above a table that has the EIRP": """
        Frequency    | 2412 | MHz
        Output power | 20   | dBm
        Antenna gain | 2    | dBi

        EIRP (mW) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²)
        158.49    | 20            | 0.0315                 | 1""",
    "a cable with its length": """
        Frequency                   | 2412 | MHz
        Transmitter power           | 21   | dBm
        Cable length                | 15   | m
        Cable loss (15 m of RG-213) | 1    | dB
        Antenna gain                | 2    | dBi
        Power density               | 0.0315 | mW/cm²""",
    "an antenna with its size, height and beam": """
        Frequency             | 2412 | MHz
        Power                 | 20   | dBm
        Antenna gain          | 2    | dBi
        Antenna height        | 10   | m
        Half-power beam width | 60   | degrees
        3 dB beamwidth        | 78
        Front-to-back ratio   | 20   | dB
        Power density         | 0.0315 | mW/cm²""",
    "a radio with its range, its supply and its receiver": """
        Frequency              | 2412 | MHz
        Output power           | 20   | dBm
        Antenna gain           | 2    | dBi
        Operating range        | 100  | m
        Communication distance | 300  | m
        Receiver sensitivity   | -95  | dBm
        Power consumption      | 3    | W
        Power supply           | 5    | V
        Power density          | 0.0315 | mW/cm²""",
    "a table of thresholds with one column of figures": """
        Frequency | 2412 | MHz
        EIRP      | 22   | dBm
        Distance  | 20   | cm

        Exemption thresholds
        Frequency range | mW
        Below 20 MHz    | 1000
        Above 6 GHz     | 5000""",
    "a table of contents": f"""
        1. Attestation of test results | 4
        2. Output power                | 5
        3. Antenna gain                | 6
        4. Duty cycle                  | 7
        5. Separation distance         | 8
        {TABLE}""",
    "the room and the supply under a table": f"""{TABLE}
        Temperature    | 23 °C
        Humidity       | 45 %
        Pressure       | 101.2 kPa
        Supply voltage | 12 V DC
        Power supply   | AC/DC adapter, 24 W""",
    "uncertainties under a table": f"""{TABLE}

        Measurement uncertainty
        Conducted power | ±1.5 dB
        Radiated power  | ±5.2 dB
        Frequency       | ±10 ppm""",
    "instruments under a table": f"""{TABLE}

        Instrument        | Maker   | Serial no. | Calibration due
        Spectrum analyser | Example | 101234     | 2031-01-04
        Power sensor      | Example | 99812      | 2031-02-01""",
    "a totals row": f"""{TABLE}
        Total | | | | | 0.0315 | 1""",
    "a frequency in the cell of the name": """
        Mode & frequency (MHz) | Power (dBm) | Gain (numeric) | Power density at 20 cm (mW/cm²)
        802.11b&2412           | 20          | 1.585 (2dBi)   | 0.0315""",
    "a section name merged down the side": """
        Input  | Frequency     | 2412   | MHz
               | Output power  | 20     | dBm
               | Antenna gain  | 2      | dBi
               | Distance      | 20     | cm
        Output | Power density | 0.0315 | mW/cm²
               | Limit         | 1      | mW/cm²""",
    "the steps of a calculation": """
        Frequency                     | 2412   | MHz
        Measured conducted power      | 18.7   | dBm
        Tune-up power                 | 20     | dBm
        Tune-up power                 | 100    | mW
        Antenna gain                  | 2      | dBi
        Antenna gain                  | 1.585  | numeric
        Power × gain                  | 158.49 | mW
        Distance                      | 20     | cm
        Surface of the sphere         | 5026.5 | cm²
        Power density                 | 0.0315 | mW/cm²
        Power density                 | 0.315  | W/m²""",
    "a source of each figure in a further column": """
        Item          | Value  | Unit   | Source
        Frequency     | 2412   | MHz    | Report 17, page 4
        Output power  | 20     | dBm    | Report 17, page 12
        Antenna gain  | 2      | dBi    | Data sheet
        Distance      | 20     | cm     | User manual
        Power density | 0.0315 | mW/cm² | Equation 3""",
    "a calculator with the unit before the value": """
        Enter the frequency            | MHz    | 2412
        Enter the transmitter power    | W      | 0.1
        Enter the antenna gain         | dBi    | 2
        Enter the distance of interest | m      | 0.2
        Resulting power density        | mW/cm² | 0.0315""",
    "a form in Spanish": """
        Frecuencia              | 2412   | MHz
        Potencia de salida      | 21     | dBm
        Pérdida del cable       | 1      | dB
        Ganancia de la antena   | 2      | dBi
        Distancia de separación | 20     | cm
        Densidad de potencia    | 0.0315 | mW/cm²""",
    "inputs on the left and results on the right": """
        Transmit frequency (MHz) | 2412 |  | Limit (mW/cm²)         | 1
        Radio power (dBm)        | 20   |  | Radio power (mW)       | 100
        Antenna gain (dBi)       | 2    |  | Antenna gain (numeric) | 1.585
        Distance (cm)            | 20   |  | Power density (mW/cm²) | 0.0315""",
    "two units in the label": """
        Frequency (MHz)              | 2412
        Output power (dBm / mW)      | 20 / 100
        Antenna gain (dBi / numeric) | 2 / 1.585
        Distance (cm)                | 20""",
    "two units in a header": """
        Frequency (MHz) | Output power dBm (mW) | Antenna gain dBi (numeric) | Distance (cm)
        2412            | 20 (100)              | 2 (1.585)                  | 20""",
    "two units in a label and a cell for each": """
        Frequency (MHz)             | 2412
        Output power (dBm, mW)      | 20 | 100
        Antenna gain (dBi, numeric) | 2  | 1.585
        Distance (cm)               | 20""",
    "a worked example": """
        Frequency: 2412 MHz
        Conducted power: 20 dBm
        Antenna gain: 2 dBi
        EIRP = 20 dBm + 2 dBi = 22 dBm = 158.5 mW
        R = 20 cm
        S = 158.5 / (4 × 3.14 × 400) = 0.0315 mW/cm²
        Limit = 1 mW/cm²""",
    "a worked example in a form": """
        Frequency              | 2412 MHz
        Conducted power        | 20 dBm
        Antenna gain           | 2 dBi
        EIRP                   | 20 + 2 = 22 dBm
        Power density at 20 cm | 158.5 / (4π × 20²) = 0.0315 mW/cm²""",
    "a column of formulas": """
        Quantity      | Symbol | Formula     | Value  | Unit
        Frequency     | f      | given       | 2412   | MHz
        Power         | P      | given       | 100    | mW
        Gain          | G      | 10^(dBi/10) | 1.585  | -
        EIRP          | EIRP   | P × G       | 158.5  | mW
        Distance      | R      | given       | 20     | cm
        Power density | S      | EIRP/(4πR²) | 0.0315 | mW/cm²""",
    "three channels in one cell": """
        Frequency (MHz) | 2412 / 2437 / 2462
        Power (dBm)     | 19.1 / 20 / 19.5
        Gain (dBi)      | 2
        Distance (cm)   | 20""",
    "lowest and highest frequency": """
        Lowest frequency  | 2412 | MHz
        Highest frequency | 2462 | MHz
        Power             | 20   | dBm
        Gain              | 2    | dBi
        Distance          | 20   | cm""",
    "a range over three cells": """
        Frequency range | 2412 | - | 2462 | MHz
        Power           | 20   | dBm
        Gain            | 2    | dBi
        Distance        | 20   | cm""",
    "a range with a word between its cells": """
        Frequency range | 2412 | MHz | to | 2462 | MHz
        Power           | 20   | dBm
        Gain            | 2    | dBi
        Distance        | 20   | cm""",
    "least, typical and greatest values": """
        Parameter    | Min  | Typ | Max  | Unit
        Frequency    | 2412 |     | 2462 | MHz
        Output power | 16   | 18  | 20   | dBm
        Antenna gain |      |     | 2    | dBi
        Distance     | 20   |     |      | cm""",
    "a description with the band above a table": """
        Product              | Gateway
        Operating frequency  | 2412-2462 MHz
        Maximum output power | 19.4 dBm
        Antenna gain         | 2 dBi
        Power rating         | DC 12 V, 1 A

        Frequency (MHz)      | Tune-up power (dBm) | Gain (dBi) | Distance (cm) | Power density (mW/cm²)
        2412                 | 20                  | 2          | 20            | 0.0315""",
    "a label and its value under one heading row": """
        Mode              | 802.11b
        Channel           | 1
        Frequency         | 2412 MHz
        Conducted power   | 19 dBm
        Tune-up tolerance | ±1 dB
        Max. tune-up      | 20 dBm / 100 mW
        Antenna           | PCB, 2 dBi
        Distance          | 0.2 m
        Result            | 0.0315 mW/cm²
        Limit             | 1 mW/cm²
        Verdict           | Pass""",
    "a form with both tiers' distances": """
        Frequency (MHz)    | 2412
        Power (W)          | 0.1
        Gain (dBi)         | 2
        Distance (cm)      | 20

                           | Occupational | General public
        Limit (mW/cm²)     | 5            | 1
        Safe distance (cm) | 1.59         | 3.55""",
    "results for each regulator in rows": """
        Frequency | 2412                 | MHz
        Power     | 20                   | dBm
        Gain      | 2                    | dBi
        Distance  | 20                   | cm

        Standard  | Power density (W/m²) | Limit (W/m²) | Result
        FCC       | 0.315                | 10           | Pass
        ISED      | 0.315                | 5.37         | Pass""",
    "subscripts": """
        f       | 2412 MHz
        P_t     | 100 mW
        G_t     | 1.585
        R_min   | 20 cm
        S_limit | 1 mW/cm²
        S       | 0.0315 mW/cm²""",
    "numbered lines": """
        (1) Frequency (MHz)              | 2412
        (2) Output power (dBm)           | 21
        (3) Cable loss (dB)              | 1
        (4) Antenna gain (dBi)           | 2
        (5) EIRP (dBm) = (2) - (3) + (4) | 22
        (6) Distance (cm)                | 20
        (7) Power density (mW/cm²)       | 0.0315""",
    "letters under a header": """
        Frequency | Power | Gain  | EIRP  | Distance | Power density
        (MHz)     | (dBm) | (dBi) | (dBm) | (cm)     | (mW/cm²)
        A         | B     | C     | D=B+C | E        | F
        2412      | 20    | 2     | 22    | 20       | 0.0315""",
    "dotted leaders": """
        Frequency .............. 2412 MHz
        Output power ........... 20 dBm
        Antenna gain ........... 2 dBi
        Distance ............... 20 cm""",
    "typed and parted lines together": """
        Frequency: 2412 MHz
        Output power: 20 dBm
        Antenna gain: 2 dBi
        Distance      | 20     | cm
        Power density | 0.0315 | mW/cm²
        Limit         | 1      | mW/cm²""",
    "typed pairs along a row": """
        f = 2412 MHz | P = 20 dBm | G = 2 dBi | R = 20 cm | S = 0.0315 mW/cm²""",
    "pairs along a row": """
        Frequency: | 2412 | MHz | Power:    | 20 | dBm
        Gain:      | 2    | dBi | Distance: | 20 | cm""",
    "a measuring distance": """
        Frequency            | 2412   | MHz
        Field strength       | 117.23 | dBµV/m
        Measurement distance | 3      | m
        EIRP                 | 22     | dBm
        Separation distance  | 20     | cm
        Power density        | 0.0315 | mW/cm²""",
    "a transmitter and a receiver band": """
        TX frequency | 2412-2462 MHz
        RX frequency | 2412-2462 MHz
        Power        | 20 dBm
        Gain         | 2 dBi
        Distance     | 20 cm""",
    "the same form in two languages": """
        频率 Frequency (MHz)            | 2412
        最大输出功率 Max output power (dBm) | 20
        天线增益 Antenna gain (dBi)       | 2
        距离 Distance (cm)              | 20
        功率密度 Power density (mW/cm²)   | 0.0315""",
    "a worst case named in the value": """
        Frequency    | 2412 MHz (Channel 1)
        Output power | 802.11b: 20 dBm
        Antenna gain | Chip antenna: 2 dBi
        Distance     | 20 cm (8 inches)""",
    "an amateur's worksheet": """
        Band                          | 13 cm
        Frequency                     | 2412 | MHz
        Transmitter PEP output        | 0.2  | W
        Feed line length              | 50   | ft
        Feed line loss per 100 ft     | 6    | dB
        Feed line loss                | 3.01 | dB
        Antenna gain                  | 2    | dBi
        Distance to uncontrolled area | 0.2  | m""",
}
SEVERAL_RADIOS = {
    "a line for each band": (
        """
        Output power, 2.4 GHz | 20 | dBm
        Output power, 5 GHz   | 17 | dBm
        Antenna gain, 2.4 GHz | 2  | dBi
        Antenna gain, 5 GHz   | 4  | dBi
        Distance              | 20 | cm""",
        [(22, 2400, 20), (21, 5150, 20)],
    ),
    "a line for each band under each label": (
        """
        Output power | 2412-2462 MHz | 20 | dBm
                     | 5180-5240 MHz | 17 | dBm
        Antenna gain | 2412-2462 MHz | 2  | dBi
                     | 5180-5240 MHz | 4  | dBi
        Distance     |               | 20 | cm""",
        [WLAN, UNII],
    ),
    "each radio named in the cell of its value": (
        """
        Frequency    | WLAN: 2412-2462 MHz; LoRa: 915 MHz
        Output power | WLAN: 20 dBm; LoRa: 27 dBm
        Antenna gain | WLAN: 2 dBi; LoRa: 3 dBi
        Distance     | 20 cm""",
        [WLAN, LORA],
    ),
    "a block of inputs above a table of frequencies": (
        """
        Output power | 20 | dBm
        Antenna gain | 2  | dBi
        Distance     | 20 | cm

        Channel | Frequency (MHz) | Power density (mW/cm²) | Limit (mW/cm²)
        Low     | 2412            | 0.0315                 | 1
        High    | 2462            | 0.0315                 | 1""",
        [WLAN, (22, 2462, 20)],
    ),
    "a gain and a distance above a table of powers": (
        """
        Antenna gain | 2  | dBi
        Distance     | 20 | cm
        Duty cycle   | 100 | %

        Frequency (MHz) | Power (dBm) | Power density (mW/cm²)
        2412            | 20          | 0.0315
        2462            | 19          | 0.025""",
        [WLAN, (21, 2462, 20)],
    ),
    "typed forms under their titles": (
        """
        WLAN:
        Frequency: 2412 MHz
        Power: 20 dBm
        Gain: 2 dBi
        Power density at 20 cm: 0.0315 mW/cm²
        LoRa:
        Frequency: 915 MHz
        Power: 27 dBm
        Gain: 3 dBi
        Power density at 20 cm: 0.1989 mW/cm²""",
        [WLAN, LORA],
    ),
    "a form with values under their labels, after a table": (
        f"""{TABLE}

        LoRa radio
        Frequency
        915 MHz
        Output power
        27 dBm
        Antenna gain
        3 dBi""",
        [WLAN, LORA],
    ),
    "a form after a table that is no summary of it": (
        f"""{TABLE}

        Frequency    | 915 | MHz
        Output power | 27  | dBm
        Antenna gain | 3   | dBi""",
        [WLAN, LORA],
    ),
    "a transposed table with a unit beside each value": (
        """
                      | WLAN   |        | LoRa
        Frequency     | 2412   | MHz    | 915    | MHz
        Power         | 20     | dBm    | 27     | dBm
        Power         | 100    | mW     | 501.2  | mW
        Gain          | 2      | dBi    | 3      | dBi
        Distance      | 20     | cm     | 20     | cm
        Power density | 0.0315 | mW/cm² | 0.1989 | mW/cm²""",
        [WLAN, LORA],
    ),
    "a transposed table whose radios have different units": (
        """
                  | WLAN |     | LoRa
        Frequency | 2.412 | GHz | 915   | MHz
        Power     | 20    | dBm | 501.2 | mW
        Gain      | 2     | dBi | 3     | dBi
        Distance  | 20    | cm  | 20    | cm""",
        [WLAN, LORA],
    ),
    "a density for each of several distances": (
        """
        Frequency | 2412 | MHz
        Power     | 20   | dBm
        Gain      | 2    | dBi

        Distance (cm) | Power density (mW/cm²)
        20            | 0.0315
        40            | 0.00788""",
        [WLAN, (22, 2412, 40)],
    ),
    "a line for each band, in a form with one gain": (
        """
        Antenna gain  | 2  | dBi
        Distance      | 20 | cm
        Output power
        2412-2462 MHz | 20 | dBm
        5180-5240 MHz | 19 | dBm""",
        [WLAN, UNII],
    ),
    "a typed line for each band": (
        """
        Distance: 20 cm
        2412-2462 MHz: power 20 dBm, antenna gain 2 dBi
        5180-5240 MHz: power 17 dBm, antenna gain 4 dBi""",
        [WLAN, UNII],
    ),
    "typed labels with bands": (
        """
        Output power (2412-2462 MHz): 20 dBm
        Antenna gain (2412-2462 MHz): 2 dBi
        Output power (5180-5240 MHz): 17 dBm
        Antenna gain (5180-5240 MHz): 4 dBi
        Distance: 20 cm""",
        [WLAN, UNII],
    ),
    "bands across, with no label for them": (
        """
                      | 2412-2462 MHz | 5180-5240 MHz
        Power (dBm)   | 20            | 17
        Gain (dBi)    | 2             | 4
        Distance (cm) | 20            | 20""",
        [WLAN, UNII],
    ),
    "a radio's name before each block": (
        """
        WLAN | Frequency | 2412 | MHz
             | Power     | 20   | dBm
             | Gain      | 2    | dBi
             | Distance  | 20   | cm
        LoRa | Frequency | 915  | MHz
             | Power     | 27   | dBm
             | Gain      | 3    | dBi
             | Distance  | 20   | cm""",
        [WLAN, LORA],
    ),
    "inputs and results in two tables": (
        """
        Mode | Frequency (MHz) | Power (dBm)            | Gain (dBi)
        WLAN | 2412            | 20                     | 2
        LoRa | 915             | 27                     | 3

        Mode | Distance (cm)   | Power density (mW/cm²) | Limit (mW/cm²)
        WLAN | 20              | 0.0315                 | 1
        LoRa | 20              | 0.1989                 | 0.61""",
        [WLAN, LORA],
    ),
    "a transposed table with a totals column": (
        """
        Radio           | WLAN   | LoRa  | Total
        Frequency (MHz) | 2412   | 915
        Power (dBm)     | 20     | 27
        Gain (dBi)      | 2      | 3
        EIRP (mW)       | 158.5  | 1000  | 1158.5
        Distance (cm)   | 20     | 20
        Ratio           | 0.0315 | 0.326 | 0.358""",
        [WLAN, LORA],
    ),
    "antennas under a block of inputs": (
        """
        Frequency    | 2412       | MHz
        Output power | 20         | dBm

        Antenna      | Gain (dBi) | EIRP (dBm) | Power density at 20 cm (mW/cm²)
        Dipole       | 2          | 22         | 0.0315
        Patch        | 5          | 25         | 0.0629""",
        [WLAN, (25, 2412, 20)],
    ),
}


@pytest.mark.parametrize("style", ONE_RADIO)
def test_one_radio_is_read_once(reads, style):
    rows = [[" =" if cell == "=" else cell for cell in row] for row in grid(ONE_RADIO[style])]  # and no formula
    reads(rows, [WLAN])


@pytest.mark.parametrize("style", SEVERAL_RADIOS)
def test_each_of_several_radios_is_read(reads, style):
    sheet, modes = SEVERAL_RADIOS[style]
    reads(grid(sheet), modes)


@pytest.mark.parametrize("title", ["", "MPE calculation\n"])
def test_a_form_in_one_cell(reads, title):
    reads([[f"{title}Frequency: 2412 MHz\nOutput power: 20 dBm\nAntenna gain: 2 dBi\nDistance: 20 cm"]], [WLAN])
