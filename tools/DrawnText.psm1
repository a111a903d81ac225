# Dense pages with known words, which Chromium sets and pdftoppm draws.
Import-Module "$PSScriptRoot/BuildSupport.psm1"

$Sentences = @{
    English = @'
The harbour office confirmed on 14 March that the quarterly invoice had been paid in full. Nobody expected the winter storms to delay
the ferry for longer than a week. Please return the signed agreement, together with two recent photographs, before Friday afternoon.
Our engineers examined the bridge and found that seven of its cables would need replacing. The library keeps its oldest maps in a dry
room behind the main staircase. A deposit of 450 pounds (about one fifth of the price) is required when you order. Visitors who arrive
by train should follow the yellow signs towards the market square. After a lengthy debate, the committee voted to extend the lease.
'@
    German  = @'
Die Gemeinde hat am 3. Februar beschlossen, die alte Brücke über den Fluss zu erneuern. Bitte überweisen Sie den fälligen Betrag
spätestens bis zum Ende des Monats. Während der Bauarbeiten bleibt die Straße für größere Fahrzeuge gesperrt. Unsere Bücherei öffnet
künftig auch samstags und verleiht dann Spiele für Kinder. Der Prüfer stellte fest, dass zwölf Rechnungen ohne Datum abgelegt wurden.
Änderungen des Vertrages müssen schriftlich vereinbart werden. Im Frühjahr blühen auf den Wiesen hinter der Mühle unzählige Blumen.
'@
    French  = @'
Le conseil a décidé, après une longue séance, de rénover l'école du village. Veuillez nous renvoyer le formulaire signé avant le 21
février. Les élèves ont visité le château où vécut autrefois un célèbre médecin. La fenêtre de la bibliothèque donne sur une forêt très
ancienne. Nous avons bien reçu votre réclamation et la traiterons dès que possible. Le garçon a préféré rester à la maison pendant les
fêtes. Une étude récente montre que le coût des matériaux a légèrement baissé cette année.
'@
    Polish  = @'
Rada miasta postanowiła wyremontować stary most przed końcem września. Prosimy o przesłanie podpisanej umowy najpóźniej
do 12 października.
Właściciel sklepu zapłacił już wszystkie zaległe rachunki. Dzieci chętnie słuchają opowieści o żeglarzach i dalekich wyspach. Pociąg
do Łodzi odjeżdża codziennie z trzeciego peronu. Księgowa sprawdziła dokumenty i znalazła pięć drobnych błędów. Wiosną na łąkach za
młynem kwitną żółte kwiaty, a w lesie śpiewają ptaki.
'@
}

# Each language in one column and in two, over the range of sizes and both resolutions.
$Pages = @'
Language,Points,Columns,Dpi,Font
English,10,1,300,Nimbus Roman
German,8,2,300,Nimbus Sans
French,12,1,200,P052
Polish,9,2,200,C059
English,8,2,200,Nimbus Roman
German,11,1,200,Nimbus Roman
French,10,2,300,Nimbus Roman
Polish,12,1,300,Nimbus Sans
'@ | ConvertFrom-Csv

# Paragraphs of sentences in a seeded order, as many as fill most of an A4 page.
function Get-Paragraphs([string] $Language, [int] $Points, [Random] $Random) {
    $choices = $Sentences[$Language] -replace '\s+', ' ' -split '(?<=[^\d]\.) '
    for ($letters = 0; $letters -lt 390000 / $Points / $Points; $letters += $paragraph.Length) {
        ($paragraph = (1..$Random.Next(3, 7)).ForEach({ $choices[$Random.Next($choices.Count)] }) -join ' ')
    }
}

# Draws the first pages of the list into a folder. Each gets a grey JPEG, its words in a .txt, and the PDF that was drawn.
function New-DensePages([string] $Folder, [int] $Count = $Pages.Count, [int] $Seed = 1) {
    $Folder = (New-Item -ItemType Directory -Force $Folder).FullName
    $random = [Random]::new($Seed)
    foreach ($page in $Pages | Select-Object -First $Count) {
        $name = "$Folder/$($page.Language)-$($page.Points)pt-$($page.Columns)col-$($page.Dpi)dpi"
        $paragraphs = Get-Paragraphs $page.Language $page.Points $random
        if (-not (Test-Path -LiteralPath "$name.jpg")) {
            $heading = (-split $paragraphs[-1])[0..5] -join ' '
            $style = "@page { size: A4; margin: 18mm } body { font: $($page.Points)pt/1.2 '$($page.Font)' } p { margin: 0 0 0.6em }"
            $style += " div { columns: $($page.Columns); column-gap: 6mm; text-align: $($page.Columns -gt 1 ? 'justify' : 'left') }"
            $body = "<h2>$heading</h2><div><p>$($paragraphs -join '<p>')</div>"
            Set-Content -LiteralPath "$name.html" "<meta charset=utf-8><style>$style</style>$body"
            Set-Content -LiteralPath "$name.txt" (@($heading) + $paragraphs)
            $print = '--no-pdf-header-footer', "--print-to-pdf=$name.pdf", "$name.html"
            $null = Invoke-Native (@('chromium') + (Get-ChromiumArguments "$Folder/profile") + $print) 2>$null
            if (-not ((pdfinfo "$name.pdf") -match '^Pages: +1$')) { throw "The words of $name do not fit on one page." }
            Invoke-Native 'pdftoppm', '-r', $page.Dpi, '-gray', '-jpeg', '-jpegopt', 'quality=85', '-singlefile', "$name.pdf", $name
        }
        Get-Item -LiteralPath "$name.jpg"
    }
}

Export-ModuleMember New-DensePages
