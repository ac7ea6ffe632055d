"""The words that headings are made of, in the languages that plans are commonly kept in.

Case and accents do not count. An unknown word is no obstacle: the option `columns` gives any
column its role.
"""

ROLES = {
    "total": """total totals subtotal sum sums suma summe summa soma somme gesamt gesamtzeit
        insgesamt totale totaal totalt razem łącznie ogółem celkem toplam average avg mean median
        mittelwert durchschnitt moyenne promedio média średnia итого всего сумма среднее σ ∑
        合计 总计 合計 總計 小计 小計 平均 합계 총계 المجموع""",
    "due": """due duedate deadline deadlines dd dj promised termin liefertermin lieferdatum
        endtermin fällig fälligkeit fälligkeitsdatum frist échéance délai vencimiento plazo prazo
        scadenza leverdatum срок дедлайн термін 交期 交货期 交货日期 截止日期
        納期 納期日 납기 납기일""",
    "release": """release released releasedate rj ready readytime earliest available availability
        arrival arrives freigabe freigabetermin verfügbar frühester disponible disponibilité
        liberación liberação llegada rilascio dostępność gotowość готовность поступление
        释放时间 到达时间 開始可能日""",
    "weight": """weight weights wj priority prio importance penalty urgency gewicht gewichtung
        priorität poids priorité peso prioridad prioridade priorità waga priorytet öncelik вес
        приоритет 权重 优先级 重み 優先度 가중치 우선순위""",
    "setup": """setup setups changeover changeovers sdst ssd rüstzeit rüstzeiten rüstmatrix rüsten
        umrüstzeiten przezbrojenie przezbrojenia réglage réglages changement changements cambio
        cambios attrezzaggio переналадка переналадки 换型时间 换线时间 段取り 段取り時間""",
    "family": """family families group type category class familie produktfamilie gruppe typ
        famille groupe familia grupo famiglia rodzina grupa семейство группа 产品族 品種""",
    "route": "route routing routes marszruta gamme ruta маршрут",
    "quantity": """quantity qty pieces pcs amount units count size menge anzahl stück stückzahl
        losgröße quantité qté cantidad quantidade quantità ilość sztuk adet количество кол 数量
        수량""",
    "other": """note notes comment comments remark remarks description customer client status price
        cost costs value revenue profit margin colour color material week year month shift zip
        phone length width height thickness diameter mass volume slack tardiness lateness late
        makespan completion speed line plant site drawing rank rate score
        kunde bemerkung kommentar notiz preis kosten prix coût remarque
        precio costo cliente notas observaciones uwagi klient cena koszt цена клиент примечание
        备注 客户 備考""",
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

MACHINE_FACTS = "capacity utilisation utilization efficiency speed power kapazität auslastung"
"""Rows that describe the machines and are not jobs."""

OPERATIONS = """cut saw drill mill lathe turn grind weld paint coat dry cure oven press stamp bend
    punch laser cnc polish sand wash clean mix fill pack label print bind assembl inspect test qc
    finish mould mold bake cool"""
"""How the names of many machines begin."""

FROM = "from previous prev before predecessor von de desde da z od из с 从"
TO = "to next after successor nach vers à a hacia para na do в на 到"
INITIAL = "start initial idle empty none first anfang début inicio początek начало 初始"
