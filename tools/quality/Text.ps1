# What pdftotext reads back from searchable PDFs, beside those of OCRmyPDF, which is told each page's language.
Import-Module "$PSScriptRoot/../Reading.psm1", "$PSScriptRoot/../DrawnText.psm1"
$languages = @{ English = 'eng'; German = 'deu'; French = 'fra'; Polish = 'pol' }
if (-not (Get-Command ocrmypdf -ErrorAction Ignore) -or
    (Compare-Object @($languages.Values) (tesseract --list-langs)).SideIndicator -contains '<=') {
    throw 'This section needs more programs. On Debian: apt-get install ocrmypdf img2pdf chromium tesseract-ocr-{deu,fra,pol}'
}

$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/text')
$receipts = Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/receipts') -Filter '*.jpg'

function Measure-Row {
    param([string] $Name, [IO.FileInfo[]] $Files, [string] $Texts, [string] $Measure, [scriptblock] $Filter = { $_ }, [string] $PeerOption)
    $scores = foreach ($file in $Files) {
        $file | Import-Image | ForEach-Object $Filter | Export-Image "$work/ours.pdf" -Searchable -Force
        Invoke-Native 'img2pdf', '--output', "$work/given.pdf", $file
        Invoke-Native 'ocrmypdf', '--quiet', $PeerOption, "$work/given.pdf", "$work/theirs.pdf"
        $truth = "$Texts/$($file.BaseName).txt"
        @{ Ours = & $Measure "$work/ours.pdf" $truth; Theirs = & $Measure "$work/theirs.pdf" $truth }
    }
    $ours, $theirs = 'Ours', 'Theirs' | ForEach-Object { '{0:0.0}' -f (100 * ($scores.$_ | Measure-Object -Average).Average) }
    [pscustomobject]@{ 'Pages' = $Name; '-Searchable' = $ours; 'ocrmypdf' = $theirs }
}

@(
    $texts = $receipts[0].DirectoryName
    Measure-Row 'Receipts, F1' $receipts $texts Measure-WordScore -PeerOption '--language=eng'
    $turned = New-TurnedReceipts $receipts $work
    Measure-Row 'Turned and shadowed, through Optimize-Scan, F1' $turned $texts Measure-WordScore { $_ | Optimize-Scan } '--deskew'
    foreach ($page in New-DensePages "$work/dense") {
        $language = $languages[$page.Name.Split('-')[0]]
        Measure-Row "$($page.BaseName), words in order of 100" $page $page.DirectoryName Measure-Reading -PeerOption "--language=$language"
    }
) | Format-MarkdownTable
