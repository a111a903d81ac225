# How well Tesseract reads a scan, or pdftotext a searchable PDF, for the tests and the quality tables.
Import-Module "$PSScriptRoot/BuildSupport.psm1"

function Read-Words([string] $Picture) {
    $env:OMP_THREAD_LIMIT = 1
    -split "$($Picture -like '*.pdf' ? (pdftotext $Picture -) : (tesseract $Picture - --psm 6 2>$null))"
    if ($LASTEXITCODE) { throw "$Picture could not be read." }
}

# The share of a text's words that are read right, and in order: the longest common subsequence.
function Measure-Reading([string] $Picture, [string] $TextFile) {
    $read = @(Read-Words $Picture)
    $words = -split (Get-Content -Raw -LiteralPath $TextFile)
    $lengths = [int[]]::new($read.Count + 1)
    foreach ($word in $words) {
        $above = $lengths.Clone()
        for ($i = 0; $i -lt $read.Count; $i++) {
            $lengths[$i + 1] = $word -ceq $read[$i] ? $above[$i] + 1 : [Math]::Max($above[$i + 1], $lengths[$i])
        }
    }
    $lengths[-1] / $words.Count
}

# The F1 score of the words that are read against a text's own, in upper case and in any order: for receipts, whose order is open.
function Measure-WordScore([string] $Picture, [string] $TextFile) {
    $read = @(Read-Words $Picture)
    $unread = [Collections.Generic.List[string]](-split (Get-Content -Raw -LiteralPath $TextFile).ToUpperInvariant())
    $all = $read.Count + $unread.Count
    2 * $read.Where({ $unread.Remove($_.ToUpperInvariant()) }).Count / $all
}

# Turned by 3 to 10 degrees on white, and under a soft shadow that takes half of the light from one corner.
function New-TurnedReceipts([IO.FileInfo[]] $Receipts, [string] $Folder) {
    $random = [Random]::new(1)
    foreach ($receipt in $Receipts) {
        $angle = (3 + 7 * $random.NextDouble()) * (-1, 1)[$random.Next(2)]
        $slope = ('0,0 white %w,%h black', '0,0 black %w,%h white', '%w,0 white 0,%h black', '%w,0 black 0,%h white')[$random.Next(4)]
        $shadow = '(', '+clone', '-sparse-color', 'barycentric', $slope, '-sigmoidal-contrast', '12x50%', '+level', '50%,100%', ')'
        $target = "$Folder/$($receipt.Name)"
        $turned = 'convert', $receipt, '-background', 'white', '-rotate', $angle, '+repage'
        Invoke-Native ($turned + $shadow + '-compose', 'multiply', '-composite', '-quality', '90', $target)
        Get-Item $target
    }
}
