"""ERP exports. The sheets are invented and their right values are model-labelled."""

from datetime import date

from . import Case, Sheet

CASES = {
    "work centre codes as headings": Case(
        "Prod Order,SAW-01 (min),VMC-14 (min),DEBUR (min),CMM-2 (min)\n"
        "1004471,12,340,8,25\n"
        "1004472,9,95,6,25\n"
        "1004475,31,610,22,70\n"
        "1004480,4,48,3,15\n"
        "1004483,18,275,14,40\n",
        times=[[12, 340, 8, 25], [9, 95, 6, 25], [31, 610, 22, 70], [4, 48, 3, 15],
               [18, 275, 14, 40]],
        unit="min", clean=True,
    ),
    "german operations with a base quantity": Case(
        "Auftrag;Material;Vrg;ArbPlatz;Vorgangsmenge;Basismenge;tr [min];te [min];Status\n"
        "60012201;WL-2040;0010;SÄGE;200;100;10;35,5;FREI\n"
        "60012201;WL-2040;0020;DREH;200;100;45;120,0;FREI\n"
        "60012201;WL-2040;0030;SCHLEIF;200;100;20;62,5;FREI\n"
        "60012207;BZ-0816;0010;SÄGE;1.500;100;10;8,0;FREI\n"
        "60012207;BZ-0816;0020;DREH;1.500;100;30;22,4;FREI\n"
        "60012207;BZ-0816;0030;SCHLEIF;1.500;100;15;11,0;FREI\n"
        "60012210;AX-3312;0010;SÄGE;50;100;12;64,0;EROF\n"
        "60012210;AX-3312;0020;DREH;50;100;60;310,0;EROF\n"
        "60012210;AX-3312;0030;SCHLEIF;50;100;25;148,0;EROF\n"
        "60012214;HL-1125;0010;SÄGE;400;100;8;19,5;FREI\n"
        "60012214;HL-1125;0020;DREH;400;100;35;54,0;FREI\n"
        "60012214;HL-1125;0030;SCHLEIF;400;100;20;27,5;FREI\n",
        times=[[81, 285, 145], [130, 366, 180], [44, 215, 99], [86, 251, 130]],
        unit="min", encoding="cp1252",
    ),
    "routing lines with a unit in each row": Case(
        "Prod. Order No.,Operation No.,Work Center No.,Input Quantity,Setup Time,"
        "Setup Time Unit of Meas. Code,Run Time,Run Time Unit of Meas. Code,Unit Cost per\n"
        "RPO-1041,10,LASER,60,15,MINUTES,1.5,MINUTES,1.85\n"
        "RPO-1041,20,BRAKE,60,0.5,HOURS,2,MINUTES,1.10\n"
        "RPO-1041,30,MIG,60,20,MINUTES,0.1,HOURS,0.95\n"
        "RPO-1042,10,LASER,25,15,MINUTES,3.2,MINUTES,1.85\n"
        "RPO-1042,20,BRAKE,25,0.75,HOURS,4,MINUTES,1.10\n"
        "RPO-1042,30,MIG,25,30,MINUTES,0.2,HOURS,0.95\n"
        "RPO-1046,10,LASER,140,10,MINUTES,0.5,MINUTES,1.85\n"
        "RPO-1046,20,BRAKE,140,20,MINUTES,0.8,MINUTES,1.10\n"
        "RPO-1046,30,MIG,140,20,MINUTES,1.5,MINUTES,0.95\n"
        "RPO-1049,10,LASER,8,25,MINUTES,11,MINUTES,1.85\n"
        "RPO-1049,20,BRAKE,8,1,HOURS,9,MINUTES,1.10\n"
        "RPO-1049,30,MIG,8,45,MINUTES,0.75,HOURS,0.95\n",
        times=[[105, 150, 380], [95, 145, 330], [80, 132, 230], [113, 132, 405]],
        unit="min",
    ),
    "open orders and item routings": Case(
        {
            "Open WO": Sheet([
                ["WO_NO", "ITEM_NO", "QTY_OPEN", "DUE_DT", "CUST_NO", "WHSE"],
                ["W88102", "FLG-150", 40, 20270106, 30418, 1],
                ["W88105", "HUB-220", 10, 20270105, 30077, 1],
                ["W88109", "FLG-150", 100, 20270111, 31290, 2],
                ["W88113", "CAP-075", 200, 20270108, 30418, 1],
            ]),
            "Routing": Sheet([
                ["ITEM_NO", "OP_SEQ", "WRK_CTR", "SETUP_HRS", "RUN_HRS_PER_PC"],
                ["CAP-075", 10, "TURN", 0.5, 0.02],
                ["CAP-075", 20, "DRILL", 0.25, 0.01],
                ["CAP-075", 30, "WASH", 0, 0.005],
                ["FLG-150", 10, "TURN", 1, 0.1],
                ["FLG-150", 20, "DRILL", 0.5, 0.075],
                ["FLG-150", 30, "WASH", 0, 0.01],
                ["HUB-220", 10, "TURN", 1.5, 0.35],
                ["HUB-220", 20, "DRILL", 0.75, 0.2],
                ["HUB-220", 30, "WASH", 0, 0.05],
                ["PIN-012", 10, "TURN", 0.5, 0.015],
                ["PIN-012", 20, "DRILL", 0.25, 0.01],
                ["PIN-012", 30, "WASH", 0, 0.002],
            ]),
            "Selection": Sheet([["Plant", "P100"], ["Status from", 20], ["Status to", 40]]),
        },
        times=[[5, 3.5, 0.4], [5, 2.75, 0.5], [11, 8, 1], [4.5, 2.25, 1]],
        unit="h", due=[66, 42, 186, 114], start="2027-01-04 06:00",
    ),
    "polish tpz and tj under merged headings": Case(
        {
            "Zlecenia": Sheet(
                [
                    ["Zlecenie", "Ilość [szt]", "Tokarka", None, "Frezarka", None,
                     "Szlifierka", None],
                    [None, None, "Tpz [min]", "Tj [min]", "Tpz [min]", "Tj [min]", "Tpz [min]",
                     "Tj [min]"],
                    ["ZP/27/0011", 30, 25, 4.5, 40, 6, 15, 2.2],
                    ["ZP/27/0012", 120, 20, 1.25, 30, 2, 15, 0.8],
                    ["ZP/27/0015", 12, 35, 14, 55, 21.5, 20, 7],
                    ["ZP/27/0018", 75, 20, 2.4, 30, 3.2, 10, 1],
                ],
                merged=("A1:A2", "B1:B2", "C1:D1", "E1:F1", "G1:H1"),
            ),
        },
        times=[[160, 220, 81], [170, 270, 111], [203, 313, 104], [200, 270, 85]],
        unit="min",
    ),
    "standard rates in pieces an hour": Case(
        "Job\tPart\tOrder Qty\tBlank (pcs/hr)\tForm (pcs/hr)\tTap (pcs/hr)\tUnit Price\n"
        "J-5521\tBRKT-11\t1800\t1200\t600\t450\t0.84\n"
        "J-5524\tCLIP-03\t6000\t2400\t1500\t800\t0.19\n"
        "J-5530\tPLT-27\t450\t900\t300\t360\t2.35\n"
        "J-5531\tSTRAP-8\t2400\t1600\t960\t1200\t0.52\n",
        times=[[1.5, 3, 4], [2.5, 4, 7.5], [0.5, 1.5, 1.25], [1.5, 2.5, 2]],
        unit="h",
    ),
    "a failed routing lookup": Case(
        {
            "Load": Sheet([
                ["Shop order", "Item", "Cut hrs", "Mill hrs", "Assy hrs"],
                ["SO-7710", "GB-400", 1.2, 4.5, 2],
                ["SO-7711", "GB-410", 0.8, 3.75, 2.5],
                ["SO-7714", "GB-455X", 1.1, "#N/A", 3],
                ["SO-7716", "GB-300", 0.6, 2.25, 1.5],
                ["SO-7719", "GB-520", 1.9, 6, 4],
            ]),
        },
        refusal="#N/A",
    ),
    "one operation spread over two lathes": Case(
        "Order,Oper,Operation,Resource,Planned Hrs\n"
        "M2201,10,Saw,SAW1,0.8\nM2201,20,Turn,LATHE1,3.5\nM2201,30,Inspect,QC,0.5\n"
        "M2202,10,Saw,SAW1,1.1\nM2202,20,Turn,LATHE2,4.2\nM2202,30,Inspect,QC,0.7\n"
        "M2203,10,Saw,SAW1,0.4\nM2203,20,Turn,LATHE1,2.6\nM2203,30,Inspect,QC,0.4\n"
        "M2204,10,Saw,SAW1,1.5\nM2204,20,Turn,LATHE2,5.9\nM2204,30,Inspect,QC,1.0\n"
        "M2205,10,Saw,SAW1,0.9\nM2205,20,Turn,LATHE2,3.1\nM2205,30,Inspect,QC,0.6\n",
        times=[[0.8, 3.5, 0.5], [1.1, 4.2, 0.7], [0.4, 2.6, 0.4], [1.5, 5.9, 1], [0.9, 3.1, 0.6]],
        unit="h", clean=True,
    ),
    "unicode text dump of operations": Case(
        "MFG_ORDER\tOPER_NO\tWORK_CENTER\tDURATION_MIN\r\n"
        "000731\t0010\tSMT\t84\r\n000731\t0020\tAOI\t12\r\n000731\t0030\tWAVE\t37\r\n"
        "000734\t0010\tSMT\t215\r\n000734\t0020\tAOI\t31\r\n000734\t0030\tWAVE\t18\r\n"
        "000735\t0010\tSMT\t46\r\n000735\t0020\tAOI\t7\r\n000735\t0030\tWAVE\t66\r\n"
        "000739\t0010\tSMT\t130\r\n000739\t0020\tAOI\t19\r\n000739\t0030\tWAVE\t52\r\n",
        times=[[84, 12, 37], [215, 31, 18], [46, 7, 66], [130, 19, 52]],
        unit="min", encoding="utf-16", clean=True,
    ),
    "closed orders filtered out": Case(
        {
            "Dispatch": Sheet(
                [
                    ["Works order", "Status", "RecId", "Shear (h)", "Punch (h)", "Old punch (h)",
                     "Fold (h)", "Total (h)"],
                    ["WO3301", "Released", 56371, 0.5, 2.25, 3, 1.5, "=D2+E2+G2"],
                    ["WO3302", "Closed", 56374, 0.75, 1.5, 2, 1, "=D3+E3+G3"],
                    ["WO3305", "Released", 56380, 1.25, 3, 4.25, 2.75, "=D4+E4+G4"],
                    ["WO3306", "Closed", 56382, 0.25, 1, 1.5, 0.5, "=D5+E5+G5"],
                    ["WO3309", "Firm", 56391, 1, 1.75, 2.5, 3.25, "=D6+E6+G6"],
                    ["WO3312", "Released", 56399, 0.4, 0.9, 1.25, 1.1, "=D7+E7+G7"],
                ],
                hidden=(3, 5, "C", "F"),
            ),
        },
        times=[[0.5, 2.25, 1.5], [1.25, 3, 2.75], [1, 1.75, 3.25], [0.4, 0.9, 1.1]],
        unit="h",
    ),
    "czech workplaces as rows": Case(
        "Pracoviště;VP-2701;VP-2702;VP-2703;VP-2704;VP-2705\n"
        "Pila (min);14;22,5;9;31;17\n"
        "Soustruh (min);85;140;37,5;210;66\n"
        "Obrážečka (min);42;18;55;96;23,5\n"
        "Bruska (min);28;47;12;73;35\n",
        times=[[14, 85, 42, 28], [22.5, 140, 18, 47], [9, 37.5, 55, 12], [31, 210, 96, 73],
               [17, 66, 23.5, 35]],
        unit="min", encoding="cp1250", clean=True,
    ),
    "printed load report with subtotals": Case(
        "SFC410  Work Centre Load by Order,,,,,\n"
        "Plant 02,Run 04/01/27 05:12,,,,Page 1\n"
        ",,,,,\n"
        "Order,Description,Broach hrs,Hob hrs,Shave hrs,Order total\n"
        "Product group: SPUR,,,,,\n"
        "A41007,Gear 32T,1.20,5.50,2.10,8.80\n"
        "A41012,Gear 48T,1.60,7.25,2.90,11.75\n"
        "* Subtotal SPUR,,2.80,12.75,5.00,20.55\n"
        "Product group: HELICAL,,,,,\n"
        "A41020,Pinion 17T,0.70,4.00,1.80,6.50\n"
        "A41021,Wheel 71T,2.30,9.75,3.60,15.65\n"
        "A41026,Idler 25T,0.90,3.50,1.40,5.80\n"
        "* Subtotal HELICAL,,3.90,17.25,6.80,27.95\n"
        "** Grand total,,6.70,30.00,11.80,48.50\n"
        "Avail. capacity,,37.50,75.00,37.50,\n"
        "*** END OF REPORT ***,,,,,\n",
        times=[[1.2, 5.5, 2.1], [1.6, 7.25, 2.9], [0.7, 4, 1.8], [2.3, 9.75, 3.6],
               [0.9, 3.5, 1.4]],
        unit="h",
    ),
    "priority words and due days": Case(
        {
            "MO list": Sheet([
                ["MO", "Priority", "Due date", "Coil wind (h)", "VPI (h)", "Balance (h)",
                 "Hipot (h)"],
                ["MO/00412", "Normal", date(2027, 1, 7), 6.5, 9, 1.25, 0.3],
                ["MO/00415", "Low", date(2027, 1, 12), 11, 9, 2, 0.5],
                ["MO/00416", "Urgent", date(2027, 1, 5), 3.75, 6, 0.75, 0.25],
                ["MO/00421", "High", date(2027, 1, 6), 8, 12, 1.5, 0.4],
                ["MO/00422", "Normal", date(2027, 1, 8), 4.5, 6, 1, 0.25],
            ]),
        },
        times=[[6.5, 9, 1.25, 0.3], [11, 9, 2, 0.5], [3.75, 6, 0.75, 0.25], [8, 12, 1.5, 0.4],
               [4.5, 6, 1, 0.25]],
        unit="h", due=[89, 209, 41, 65, 113], most_urgent=2, start="2027-01-04 07:00", clean=True,
    ),
}  # fmt: skip
