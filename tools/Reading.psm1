# How well Tesseract reads a scan, for the tests and the quality tables.

function Read-Words([string] $Picture) {
    $env:OMP_THREAD_LIMIT = 1
    -split "$(tesseract $Picture - --psm 6 2>$null)"
    if ($LASTEXITCODE) { throw "Tesseract could not read $Picture." }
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
