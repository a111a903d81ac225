# Optimize-Scan on drawn pages, of another seed than its constants were chosen on. The drawing needs the fonts of docs/networks.md.
$work = Get-RepositoryPath 'artifacts/quality/upright'
$python = $env:IMAGEFILTERS_PYTHON ?? '/usr/bin/python3'
Invoke-Native $python, '-B', (Get-RepositoryPath 'tools/training/draw_pages.py'), 'upright', $work, '--count', 300, '--seed', 4000

$pages = Get-ChildItem -LiteralPath $work -Filter '*.jpg' | Optimize-Scan | ForEach-Object {
    $found = $_.History.GetSteps()[-1].Parameters
    [pscustomobject]@{ Name = $_.BaseName; Kind = $_.BaseName -replace '-\d+$'; Turn = $found.Rotate; Angle = $found.Angle }
}
$pages | Group-Object Kind | ForEach-Object {
    [pscustomobject]@{
        'Upright, straight pages' = $_.Name
        'Drawn'                   = $_.Count
        'Turned (target: none)'   = @($_.Group | Where-Object Turn).Count
        'Tilted (target: none)'   = @($_.Group | Where-Object Angle).Count
        'Which'                   = $_.Group.Where({ $_.Turn -or $_.Angle }).Name -join ', '
    }
} | Format-MarkdownTable
