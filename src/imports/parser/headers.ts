import type { ImportField } from './types.js';

const GROSS_PRICES = `pricetaxincluded priceinclvat priceincvat priceincltax grossprice bruttopreis preisbrutto vkbrutto
  verkaufspreisbrutto prixttc prixdeventettc prixunitairettc pvp precioconiva prezzoivato prezzoivainclusa`;

/**
 * The usual names of each field's column, best first: our own, the shops', then English, German, French, Spanish and
 * Italian ones. They are written as `simplify` leaves them.
 */
const NAMES: Record<ImportField, string> = {
  sku: `sku variantsku productsku itemsku skucode skunumber skuno sellersku stockcode productcode itemcode itemnumber
    itemno articlenumber articleno articlecode partnumber partno productnumber productno artikelnummer artikelnr artnr
    artikelcode produktnummer produktnr ugs reference referenceproduit referencearticle refproduit refarticle
    codearticle codeproduit referencia codigoarticulo codigodearticulo codigoproducto codigodeproducto
    codigodelproducto codicearticolo codiceprodotto codart riferimento ref code codigo codice cod`,
  name: `name productname itemname articlename title producttitle itemtitle artikelname produktname artikelbezeichnung
    produktbezeichnung bezeichnung titel nom nomduproduit nomproduit nomdelarticle designation libelle titre nombre
    nombredelproducto nombredeproducto nombreproducto nombredelarticulo titulo denominacion nome nomeprodotto
    nomedelprodotto nomearticolo titolo denominazione product item article artikel produkt produit producto articulo
    prodotto articolo`,
  description: `description bodyhtml productdescription itemdescription longdescription beschreibung
    artikelbeschreibung produktbeschreibung descripcion descrizione shortdescription kurzbeschreibung descriptioncourte
    descripcioncorta descrizionebreve desc`,
  category: `category categories categoryname productcategory producttype kategorie kategorien warengruppe categorie
    famille categoria categorias familia famiglia`,
  barcode: `barcode variantbarcode ean ean13 eancode gtin gtinupceanorisbn upc isbn strichcode eannummer codebarres
    codebarre codeabarres codeean codigodebarras codigobarras codigoean codiceabarre codiceean`,
  price: `price variantprice regularprice pricetaxexcluded pricetaxexcludedorpricetaxincluded netprice priceexclvat
    priceexcltax priceexvat unitprice sellingprice sellprice salesprice retailprice listprice priceeach priceperunit
    preis regularerpreis nettopreis preisnetto vknetto verkaufspreis verkaufspreisnetto vkpreis vk einzelpreis
    stuckpreis listenpreis prix prixht tarifregulier prixdevente prixdeventeht prixunitaire prixunitaireht puht precio
    precionormal preciosiniva preciodeventa precioventa preciounitario prezzo prezzodilistino prezzodivendita
    prezzovendita prezzounitario prezzonetto ${GROSS_PRICES}`,
  salePrice: `saleprice specialprice offerprice discountedprice promoprice angebotspreis sonderpreis aktionspreis
    prixpromo tarifpromo prixsolde prixpromotionnel preciorebajado preciodeoferta preciooferta prezzoinofferta
    prezzoscontato prezzoofferta`,
  cost: `cost costperitem unitcost costprice purchaseprice purchasecost buyingprice buyprice costofgoods einkaufspreis
    ekpreis eknetto ek kosten prixdachat prixdachatht prixachat cout coutunitaire coste costo preciodecoste
    preciodecosto preciodecompra preciocompra costounitario costeunitario prezzodiacquisto prezzodacquisto
    prezzoacquisto`,
  taxRate: `taxrate vatrate taxpercent steuersatz mwstsatz ustsatz mehrwertsteuersatz tauxdetva tauxtva tipodeiva
    tipoiva aliquotaiva aliquota vat mwst ust mehrwertsteuer tva iva`,
  weightGrams: `weightgrams variantgrams weightvaluegrams grams weight unitweight gewicht poids peso`,
  group: `group variantgroup variantengruppe groupe grupo gruppo gruppe`,
  options: `options optionen opciones opzioni`,
  reorderLevel: `reorderlevel reorderpoint lowstockamount lowstocklevel minimumstock minstock minstocklevel
    meldebestand mindestbestand seuildereapprovisionnement seuildalerte stockminimum stockmini puntodepedido
    stockminimo livellodiriordino puntodiriordino scortaminima`,
  trackInventory: `trackinventory trackstock managestock bestandsfuhrung suividustock gestiondestock
    controldeinventario gestionescorte`,
  isActive: `isactive active enabled aktiv actif activo attivo`,
  images: `images imageurls imageurl image bilder bild bildurl imagenes imagen immagini immagine`,
  quantityInStock: `quantityinstock variantinventoryqty inventoryquantity stockquantity stockqty qtyinstock
    unitsinstock quantityonhand qtyonhand stockonhand onhand stocklevel currentstock stockcount stock quantity qty
    inventory lagerbestand bestand lagermenge menge anzahl stuckzahl quantiteenstock quantite qte existencias
    cantidadenstock cantidad inventario unidades giacenza quantitainmagazzino quantita qta magazzino scorte instock
    stockactual stockactuel bestandaktuell aktuellerbestand lager cant disponibilita quantityavailable availablequantity
    qtyavailable available verfugbar disponible`,
};

const RANKS = new Map(
  Object.entries(NAMES).flatMap(([field, names]) =>
    names.split(/\s+/).map((name, rank) => [name, { field: field as ImportField, rank }] as const),
  ),
);

const BRACKETED = /[([{][^([{]*?[)\]}]/g;
const UNIT_SUFFIX =
  /(?:[\s_/-]+(?:in|en))?[\s_/-]+(?:eur|euros?|usd|gbp|chf|cad|aud|kg|g|gr|lbs?|oz|pcs|units|stk|percent)\W*$/i;

/** Drops case, accents, spacing and punctuation. */
export const simplify = (header: string): string =>
  header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

export const isGrossPrice = (header: string): boolean =>
  (recognise(header)?.rank ?? 0) >= RANKS.get('pricetaxincluded')!.rank;

/** The field that a header names. Of two headers for one field, the lower rank wins. */
export function recognise(header: string): { field: ImportField; rank: number } | undefined {
  if (header.length > 200) return undefined;
  // "In stock?" asks a question, whose answer is no quantity.
  const isQuestion = header.trimEnd().endsWith('?');
  // Neither is an amount in the currency's main unit.
  if (/\b(cents?|pence)\b/i.test(header)) return undefined;
  const inBrackets = header.match(BRACKETED)?.join(' ') ?? '';
  const bare = header
    .normalize('NFKC')
    .replace(BRACKETED, ' ')
    .replace(/([a-z])(?=[A-Z])/g, '$1 ')
    .trim();
  const found = [header.replace('#', 'no'), header, inBrackets + bare, bare, bare.replace(UNIT_SUFFIX, '')]
    .flatMap((form) => [simplify(form), simplify(form).replaceAll('ue', 'u').replaceAll('ae', 'a')])
    .map((name) => RANKS.get(name))
    .find(Boolean);
  return isQuestion && found?.field === 'quantityInStock' ? undefined : found;
}
