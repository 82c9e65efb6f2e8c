import { Vocabulary, wordsOf } from '../parser/vocabulary.js';
import type { ProductField } from './product-fields.js';

const GROSS_PRICES = `pricetaxincluded priceinclvat priceincvat priceincltax grossprice bruttopreis preisbrutto vkbrutto
  verkaufspreisbrutto prixttc prixdeventettc prixunitairettc pvp precioconiva prezzoivato prezzoivainclusa`;

/**
 * The usual names of each field's column, best first: our own, the shops', then English, German, French, Spanish and
 * Italian ones. They are written as `simplify` leaves them.
 */
const NAMES: Record<ProductField, string> = {
  sku: `sku variantsku customlabelsku productsku itemsku skucode skunumber skuno sellersku stockcode productcode itemcode itemnumber
    itemno articlenumber articleno articlecode partnumber partno productnumber productno artikelnummer artikelnr artnr
    artikelcode produktnummer produktnr ugs reference referenceproduit referencearticle refproduit refarticle
    codearticle codeproduit referencia codigoarticulo codigodearticulo codigoproducto codigodeproducto
    codigodelproducto codicearticolo codiceprodotto codart riferimento bestandseinheit customsku
    defaultcode ref code codigo codice cod`,
  name: `name productname itemname articlename title producttitle itemtitle artikelname produktname artikelbezeichnung
    produktbezeichnung bezeichnung titel nom nomduproduit nomproduit nomdelarticle designation libelle titre nombre
    nombredelproducto nombredeproducto nombreproducto nombredelarticulo titulo denominacion nome nomeprodotto
    nomedelprodotto nomearticolo titolo denominazione naam nazwa product item article artikel produkt produit producto articulo
    prodotto articolo`,
  description: `description bodyhtml productdescription itemdescription longdescription beschreibung
    artikelbeschreibung produktbeschreibung descripcion descrizione shortdescription kurzbeschreibung descriptioncourte
    descripcioncorta descrizionebreve desc`,
  category: `category categories categoryname productcategory producttype kategorie kategorien warengruppe categorie
    famille categoria categorias familia famiglia`,
  barcode: `barcode variantbarcode ean ean13 eancode gtin gtinupceanorisbn upc upcean isbn strichcode eannummer codebarres
    codebarre codeabarres codeean codigodebarras codigobarras codigoean codiceabarre codiceean
    globaltradeitemnumber globaltradenumber`,
  price: `price variantprice regularprice pricetaxexcluded pricetaxexcludedorpricetaxincluded netprice priceexclvat
    priceexcltax priceexvat sellingprice sellprice salesprice unitprice retailprice listprice priceeach priceperunit
    preis regularerpreis nettopreis preisnetto vknetto verkaufspreis verkaufspreisnetto vkpreis vk einzelpreis
    stuckpreis listenpreis prix prixht tarifregulier prixdevente prixdeventeht prixunitaire prixunitaireht puht precio
    precionormal preciosiniva preciodeventa precioventa preciounitario prezzo prezzodilistino prezzodivendita
    prezzovendita prezzounitario prezzonetto
    publicprice prixpublic prijs reguliereprijs preco cena ${GROSS_PRICES}`,
  salePrice: `saleprice specialprice offerprice discountedprice promoprice angebotspreis sonderpreis aktionspreis
    prixpromo tarifpromo prixsolde prixpromotionnel preciorebajado preciodeoferta preciooferta prezzoinofferta
    prezzoscontato prezzoofferta
    preciopromocional precopromocional actieprijs cenapromocyjna`,
  cost: `cost costperitem unitcost costprice purchaseprice purchasecost buyingprice buyprice costofgoods einkaufspreis
    ekpreis eknetto ek kosten prixdachat prixdachatht prixachat cout coutunitaire coste costo preciodecoste
    preciodecosto preciodecompra preciocompra costounitario costeunitario prezzodiacquisto prezzodacquisto
    prezzoacquisto supplyprice supplierprice purchaserate cogs costofgoodssold prixderevient`,
  taxRate: `taxrate vatrate taxpercent taxpercentage steuersatz mwstsatz ustsatz mehrwertsteuersatz tauxdetva tauxtva tipodeiva
    tipoiva aliquotaiva aliquota vat mwst ust mehrwertsteuer tva iva`,
  weightGrams: `weightgrams variantgrams weightvaluegrams grams weight unitweight gewicht poids peso`,
  group: `group variantgroup variantengruppe groupe grupo gruppo gruppe`,
  options: `options optionen opciones opzioni`,
  reorderLevel: `reorderlevel reorderpoint lowstockamount lowstocklevel minimumstock minstock minstocklevel
    meldebestand mindestbestand minbestand seuildereapprovisionnement seuildalerte stockminimum stockmini puntodepedido
    stockminimo livellodiriordino puntodiriordino scortaminima lowstock lowstockthreshold`,
  trackInventory: `trackinventory trackstock managestock bestandsfuhrung suividustock gestiondestock
    controldeinventario gestionescorte inventorytracking stocktracking trackquantity
    inventorytracked subtract`,
  isActive: `isactive active enabled aktiv actif activo attivo`,
  images: `images imageurls imageurl image bilder bild bildurl imagenes imagen immagini immagine`,
  quantityInStock: `quantityinstock variantinventoryqty inventoryquantity stockquantity stockqty qtyinstock
    unitsinstock quantityonhand qtyonhand stockonhand onhand stocklevel currentstock stockcount stock quantity qty
    inventory lagerbestand bestand lagermenge menge anzahl stuckzahl quantiteenstock quantite qte existencias
    cantidadenstock cantidad inventario unidades giacenza quantitainmagazzino quantita qta magazzino scorte instock
    stockactual stockactuel bestandaktuell aktuellerbestand lager cant disponibilita quantityavailable availablequantity
    qtyavailable available verfugbar disponible cantidadreal cantidadamano cantidadalamano
    quantitereelle quantitadisponibile vorratigemenge istbestand closingstock endingstock countedqty countedquantity
    remainingstock unitsleft quantiterestante voorraad estoque stanmagazynowy`,
  supplierId: '',
  supplier: `supplier suppliername vendor vendorname preferredvendor lieferant lieferantenname fournisseur proveedor
    fornitore leverancier`,
  location: `location locationname warehouse warehousename outlet outletname branch store storename sourcecode lagerort
    standort filiale entrepot emplacement almacen ubicacion ubicazione`,
  saleStarts: '',
  saleEnds: '',
  // Other systems have columns of these names that mean something else, so only our own spelling counts.
  tracking: '',
  allowBackorder: '',
  quantityStep: '',
  unit: 'unitofmeasure unit uom einheit mengeneinheit unitedemesure unidaddemedida unitadimisura',
  lot: `lotcode lotnumber lotno lotserialnumber lot batchcode batchnumber batchno batch chargennummer chargennr
    numerodelot nlot lote numerodelote lotto numerolotto`,
  serialNumber: 'serialnumber serialno serial seriennummer numerodeserie numerodiserie imei',
  expiresOn: `expireson expirydate expirationdate expiry expiration expires expdate bestbefore bestbeforedate useby usebydate mhd
    mindesthaltbarkeitsdatum ablaufdatum verfallsdatum datedeperemption datedexpiration dlc dluo caducidad
    fechadecaducidad fechadevencimiento scadenza datadiscadenza`,
};

const ANY = 'product products item article service default main primary the of de del du di la le';
const AMOUNT = `${ANY} variant unit per each rate amount standard current net netto exclvat exvat excltax extax`;

const FILLERS: Partial<Record<ProductField, string>> = {
  sku: `${ANY} variant internal interna interne interno unique merchant shop number no nr`,
  name: `${ANY} full display`,
  description: `${ANY} sales long full plain html text`,
  category: `${ANY} name reporting`,
  barcode: `${ANY} variant code number no nr`,
  // Before the price, since `Price Cost` is a cost.
  cost: `${AMOUNT} price average avg last latest purchase landed preis prix precio prezzo`,
  salePrice: `${ANY} variant unit online`,
  price: `${AMOUNT} base sales customer inclvat incvat incltax inctax`,
  taxRate: `${ANY} standard sales`,
  weightGrams: `${ANY} variant unit net shipping`,
  reorderLevel: `${ANY} qty quantity level`,
  trackInventory: `${ANY} is`,
  quantityInStock: `${ANY} variant current total actual physical level count units`,
  supplier: `${ANY} preferred`,
};

export const PRODUCT_VOCABULARY = new Vocabulary(NAMES, FILLERS);

const GROSS_RANK = PRODUCT_VOCABULARY.recognise('pricetaxincluded')!.rank;

export function isGrossPrice(header: string): boolean {
  const match = PRODUCT_VOCABULARY.recognise(header);
  if (match?.field === 'price' && !match.isByWords && match.rank >= GROSS_RANK) return true;
  return wordsOf(header).some((word) => /^(?:inc|incl|inkl|including|inclusive|gross|brutto|ttc)$/.test(word));
}
