# What pdftotext reads back from searchable PDFs, beside those of OCRmyPDF, which is told each page's language.
Import-Module "$PSScriptRoot/../Reading.psm1", "$PSScriptRoot/../DrawnText.psm1"
$languages = @{ English = 'eng'; German = 'deu'; French = 'fra'; Polish = 'pol' }
if (-not (Get-Command ocrmypdf -ErrorAction Ignore) -or (Compare-Object @($languages.Values) (tesseract --list-langs)).SideIndicator -contains '<=') {
    throw 'This section needs more programs. On Debian: apt-get install ocrmypdf img2pdf chromium tesseract-ocr-deu tesseract-ocr-fra tesseract-ocr-pol'
}

$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/text')
$receipts = Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/receipts') -Filter '*.jpg'

function Measure-Row([string] $Name, [IO.FileInfo[]] $Files, [string] $Texts, [string] $Measure, [scriptblock] $Filter = { $_ }, [string[]] $PeerOptions) {
    $scores = foreach ($file in $Files) {
        $file | Import-Image | ForEach-Object $Filter | Export-Image "$work/ours.pdf" -Searchable -Force
        Invoke-Native 'img2pdf', '--output', "$work/given.pdf", $file
        Invoke-Native (@('ocrmypdf', '--quiet') + $PeerOptions + "$work/given.pdf", "$work/theirs.pdf")
        @{ Ours = & $Measure "$work/ours.pdf" "$Texts/$($file.BaseName).txt"; Theirs = & $Measure "$work/theirs.pdf" "$Texts/$($file.BaseName).txt" }
    }
    $ours, $theirs = 'Ours', 'Theirs' | ForEach-Object { '{0:0.0}' -f (100 * ($scores.$_ | Measure-Object -Average).Average) }
    [pscustomobject]@{ 'Pages' = $Name; '-Searchable' = $ours; 'ocrmypdf' = $theirs }
}

@(
    $texts = $receipts[0].DirectoryName
    Measure-Row 'Receipts, F1' $receipts $texts Measure-WordScore -PeerOptions '--language=eng'
    $turned = New-TurnedReceipts $receipts $work
    Measure-Row 'Turned and shadowed, through Optimize-Scan, F1' $turned $texts Measure-WordScore { $_ | Optimize-Scan } '--deskew'
    foreach ($page in New-DensePages "$work/dense") {
        $language = $languages[$page.Name.Split('-')[0]]
        Measure-Row "$($page.BaseName), words in order of 100" $page $page.DirectoryName Measure-Reading -PeerOptions "--language=$language"
    }
) | Format-MarkdownTable
