"""The words that headings are made of, in the languages that plans are commonly kept in.

Case and accents do not count. A word is one piece of evidence beside the numbers, and the option
`columns` gives any column its role.
"""

ROLES = {
    "total": """total totals subtotal sum sums suma summe summa soma somme gesamt gesamtzeit
        zwischensumme insgesamt totale totaal totalt razem łącznie ogółem celkem toplam average avg
        mean median mittelwert durchschnitt moyenne promedio média średnia итого всего сумма среднее
        σ ∑ 合计 总计 合計 總計 小计 小計 平均 합계 총계 المجموع""",
    "due": """due duedate deadline deadlines dd dj promised termin liefertermin lieferdatum
        endtermin fällig fälligkeit fälligkeitsdatum frist échéance délai vencimiento plazo prazo
        scadenza leverdatum срок дедлайн термін 交期 交货期 交货日期 截止日期
        納期 納期日 납기 납기일""",
    "release": """release released releasedate rj ready readytime earliest available availability
        arrival arrives freigabe freigabetermin verfügbar frühester disponible disponibilité
        liberación liberação llegada rilascio dostępność gotowość готовность поступление
        释放时间 到达时间 開始可能日""",
    "weight": """weight weights wj importance penalty gewicht gewichtung poids peso waga вес 权重
        重み 가중치""",
    "priority": """priority prio pri urgency priorität dringlichkeit priorité prioridad
        prioridade priorità priorita prioriteit prioritet priorytet öncelik приоритет 优先级
        優先度 우선순위""",
    "rank": "rank ranking rang",
    "setup": """setup setups changeover changeovers makeready sdst ssd rüstzeit rüstzeiten
        rüstmatrix rüsten rüst umrüstzeiten einrichten przezbrojenie przezbrojenia tpz réglage
        réglages calage changement changements cambio cambios attrezzaggio avviamento insteltijd
        omsteltijd ställtid переналадка переналадки 换型时间 换线时间 段取り 段取り時間""",
    "family": """family families group type category class familie produktfamilie gruppe typ
        famille groupe familia grupo famiglia rodzina grupa семейство группа 产品族 品種""",
    "pinned": "pinned fixiert épinglé fijado fissato przypięte",
    "route": "route routing routes marszruta gamme ruta маршрут",
    "quantity": """quantity qty pieces pcs amount units count size volume copies ordered demand
        menge anzahl stück stückzahl losgröße auflage quantité qté tirage cantidad cant
        quantidade quantità qtà aantal antal ilość sztuk množství määrä adet miktar количество
        кол 数量 수량""",
    "outcome": "slack tardiness lateness late makespan completion busy idle",
    "other": """note notes comment comments remark remarks description customer cust client status
        colour color material week year month shift zip phone line plant site drawing score created
        entered kunde bemerkung kommentar notiz remarque cliente notas observaciones uwagi klient
        клиент примечание 备注 客户 備考""",
    "property": """price cost costs value revenue profit margin length width height thickness
        depth diameter area surface mass gauge speed rate temp temperature pressure humidity stock
        scrap yield rev revision version pages pallets operators crew cavities moisture discount
        voltage breite länge höhe dicke fläche bestand largeur longueur ancho left preis kosten
        temperatur prix coût température precio costo temperatura cena koszt цена""",
    "step": "step steps seq sequence position pos schritt reihenfolge étape paso krok шаг",
    "job": """job jobs jobid order orders task tasks item items product products part parts lot
        batch sku article wo po ref reference auftrag aufträge auftragsnummer auftragsnr produkt
        artikel artikelnummer teil commande tâche produit pièce ordre pedido orden trabajo tarea
        producto pieza ordem tarefa produto lote ordine commessa lavoro prodotto zadanie zadania
        zlecenie zamówienie zakázka iş sipariş ürün заказ задание задача работа деталь изделие
        замовлення εργασία 订单 订单号 工件 作业 任务 产品 工单 ジョブ 注文 製品 品名 작업 주문 제품
        طلب الطلب""",
    "machine": """machine machines mach mc stage stages station stations workstation workcenter
        workcentre center centre resource operation operations op process maschine maschinen
        arbeitsplatz arbeitsgang stufe poste máquina máquinas etapa estación macchina fase maszyna
        maszyny stanowisko operacja stroj makine станок машина этап операция μηχανή 机器 设备 工序
        機械 マシン 工程 기계 공정 آلة""",
    "time": """time times duration durations processing proc pt runtime dauer zeit
        bearbeitungszeit durée temps tiempo duración tempo duração durata czas süre время
        длительность 时间 加工时间 工时 処理時間 시간""",
    "id": """id no nr num number name names code key index idx lp n nº nummer bezeichnung nom numéro
        nombre código nome nazwa numer kod unnamed row номер название наименование код 编号 序号
        名称 番号 名前 번호""",
}
"""In order of precedence: "Job due" is a due date and "Total time" a total."""

FILLERS = """date dates datum data fecha дата by of per for the in at on de di do la from to grand
    all work production sales shop factor level load matrix table realizacji wykonania
    сдачи j i"""

DELIVERY = """delivery deliver ship shipping dispatch required needed need promise target finish
    lieferung livraison entrega consegna dostawa dostawy отгрузка отгрузки поставки"""
"""These name a due date beside a word for a date. Alone, they may name a stage of the line."""

DATED = "date by datum fecha data дата limite límite"

POSITIONS = """rough fine finish left right top bottom front back rear inner outer upper lower pre
    post first second final primer base basecoat topcoat clearcoat hot cold wet dry"""
"""These tell two machines apart, where other words would be two figures of one."""

ALSO_STAGES = "colour color score drawing batch size material gauge surface pressure left number"
"""Words for something about a job that name a stage in some trades."""

ORDERS = """order orders job jobs wo po auftrag aufträge bestellungen commande commandes pedido
    pedidos ordine ordini zamówienie zamówienia zlecenie zlecenia заказ заказы 订单 注文 주문"""
"""Of the words for a job, those that name no product."""

ENDINGS = "bestand menge anzahl nummer nr temperatur temp termin datum preis kosten gewicht"
"""The last parts of compound words, which say what the whole is."""

AMOUNTS = "quantity qty menge quantité qté cantidad quantidade quantità ilość"
"""At either end of a heading, these make it a quantity whatever the other words are."""

RUN = "run running plan planned std standard cycle soll lauf laufzeit bearbeiten stückzeit te tj"
CYCLE = "cycle unit piece takt taktzeit stückzeit zykluszeit unitaire unitario"
"""Beside a quantity, these suggest a time for one piece."""

NOT_PLANNED = "actual actuals act ist real réel booked old variance included lead"
CLOCKED = "start end begin finish leave ende beginn début fin inicio"
BASE = "base basis basismenge"
LINES = "line lines linie linien ligne lignes línea líneas linea linia lijn linje линия"
STAGES = "stage stages stufe etapa étape fase etap этап"
COUNTS = "count quantity qty units anzahl quantité cantidad quantidade quantità aantal antal ilość"
COUNTING = (
    f"{COUNTS} no nr nb num number nombre número of de der in per parallel identical available"
)
"""With a word for machines, these make a label that counts them."""
REPEATED = """coat coating layer pass proof proofing prove rise rest rinse wash dry drying cure test
    inspection check qc phase zone"""
"""Work that a job commonly gets twice, so that Coat 1 and Coat 2 stand in a row."""
URGENT = "rush urgent express hot expedite eilig eilauftrag urgente spoed pilne"
CLOSED = """done complete completed finished closed shipped cancelled canceled hold erledigt
    storniert gesperrt terminé annulé terminado cancelado anulado"""

PRIORITIES = (
    "lowest",
    "low c no niedrig gering basse faible baja baixa bassa laag låg niski düşük низкий 低",
    """medium med normal standard b mittel moyenne normale media média normaal średni normalny orta
        средний 中""",
    "high a yes hoch haute alta hoog hög wysoki yüksek высокий 高",
    f"highest critical top asap dringend kritisch critique acil срочно {URGENT}",
)
"""From the least urgent to the most."""

MACHINE_FACTS = "capacity utilisation utilization efficiency speed power oee kapazität auslastung"
"""Rows that describe the machines and are not jobs."""

OPERATIONS = """cut saw drill mill lathe turn grind weld paint coat dry cure oven press stamp bend
    punch laser cnc polish sand wash clean mix fill pack label print bind assembl inspect test qc
    finish mould mold bake cool proof prove ferment spray prime rinse fold trim"""
"""How the names of many machines begin."""

PIECES = """pc pcs pce piece pieces unit units part parts item items ea st stk stück pièce
    pz pza ud szt"""
BATCHES = "job order batch lot load run auftrag los charge commande pedido lote"
OTHER_UNITS = """kg g t lb lbs oz кг mm cm m km um ft inch m2 m3 sqm sqft l ml kw kwh kj kv ph w
    psi rpm gsm deg degc eur usd gbp chf pln sek czk zł"""

FROM = "from previous prev before predecessor von de desde da z od из с 从"
TO = "to next after successor nach vers à a hacia para na do в на 到"
INITIAL = "start initial idle empty none first anfang début inicio początek начало 初始"

HOURS = {
    "calendar": """shift shifts calendar calendars workinghours workingtime schicht
        schichten schichtplan kalender arbeitszeit arbeitszeiten horaires calendrier équipes turno
        turnos turni calendario horario zmiany kalendarz смены график""",
    "closed": """holiday holidays closed closure closures shutdown downtime down maintenance off
        feiertag feiertage betriebsferien geschlossen stillstand wartung férié fériés fermé arrêt
        festivo festivos cerrado parada mantenimiento chiuso festività święto święta""",
    "break": """break breaks lunch meal breakfast dinner tea pause pausen mittagspause frühstück
        mittag pausa descanso przerwa перерыв обед""",
    "open": "open overtime extra working überstunden",
    "start": "start starts beginn début inicio inizio",
    "zone": "timezone zeitzone fuseau",
    "uninterrupted": "uninterrupted nopause unterbrechungsfrei",
    "busy": "busy busyuntil belegt",
    "edge": """from to first last start end begin until till opens closes von bis beginn ende début
        fin de à desde hasta inicio od do""",
    "end": "to last end until till closes bis ende fin hasta",
    "when": "day days weekday date dates tag tage wochentag datum jour jours día días fecha data",
    "length": "hours duration length dauer stunden durée horas",
    "remark": "note notes comment comments remark remarks reason bemerkung kommentar grund",
    "label": """what type kind name description no nr id was art typ bezeichnung nom tipo nombre
        occasion""",
    "crew": "workers crew operators people headcount staff mitarbeiter personen",
    "exception": """except excluding only half odd even alternate cancelled canceled inactive
        außer nur halb storniert sauf""",
    "plain": """and work working factory production public bank company planned plan pattern
        schedule times hours machine machines weekly und""",
    "line": "all line plant alle linie tous toutes todas todos",
}
"""In a table of shifts. Two words may be joined, as in "Time zone"."""

WEEKDAYS = (
    "mo mon monday montag lun lundi lunes lunedì seg pon",
    "tu tue tues tuesday di dienstag mar mardi martes martedì ter wt",
    "we wed wednesday mi mittwoch mer mercredi mié miércoles mercoledì qua śr",
    "th thu thur thurs thursday do donnerstag jeu jeudi jue jueves gio giovedì qui czw",
    "fr fri friday freitag ven vendredi vie viernes venerdì sex pt",
    "sa sat saturday samstag sam samedi sáb sábado sabato sob",
    "su sun sunday so sonntag dim dimanche dom domingo domenica nd",
)
EVERY_DAY = {
    **dict.fromkeys(("daily", "every day", "all days", "taglich"), range(7)),
    **dict.fromkeys(("weekdays", "workdays", "m-f"), range(5)),
    **dict.fromkeys(("weekend", "weekends", "wochenende"), range(5, 7)),
}
MARKS = "x × ✓ ✔ * 1 y yes true pinned ja j oui sí sì tak да wahr vrai"
NO_MARKS = "0 - – n no false nein non nie нет falsch faux"

POWER = {
    "machines": "equipment anlage anlagen gerät asset assets",
    "power": "power draw leistung puissance potencia potenza moc",
    "energy": "energy energie énergie energía energia",
    "idle": """idle idling standby waiting leerlauf leerlaufleistung bereitschaft veille repos
        espera reposo vacío attesa""",
    "rated": "rated nominal nameplate installed max maximum peak nennleistung anschlussleistung",
    "restart": """restart restarting startup warmup heatup reheat preheat neustart anlauf
        anlaufzeit anlaufenergie aufheizen aufheizzeit redémarrage démarrage arranque avvio""",
    "speed": """speed speeds mode setting gear geschwindigkeit stufe modus vitesse velocidad
        velocità""",
    "factor": "factor multiplier faktor zeitfaktor facteur fattore",
    "time": "time duration cycle run processing zeit temps tiempo tempo de di x",
}
"""In a table of machines."""
