# Repair-Image -Scale 2 on small JPEGs and on poor scans.
Import-Module "$PSScriptRoot/../Reading.psm1"
$filters = [ordered]@{
    'As given'                = { $_ }
    'Repair-Image'            = { $_ | Repair-Image }
    'Lanczos'                 = { $_ | Resize-BestNeighbor -Interpolation Lanczos -Beta 0 }
    'Repair-Image -Scale 2'   = { $_ | Repair-Image -Scale 2 }
}

$screens = Import-Image -LiteralPath (Get-RepositoryPath 'tests/pictures/screens') | ForEach-Object {
    $small = $_ | Set-ImageSize -Scale 0.5 | Export-Image (Get-RepositoryPath 'artifacts/quality/screen.jpg') -Quality 75 -Force -PassThru
    [pscustomobject]@{ Truth = $_; Given = $small | Import-Image }
}
([ordered]@{ 'Thumbnails' = Get-DamagedSet 'thumbnail'; 'Screenshots' = $screens }).GetEnumerator() | ForEach-Object {
    $row = [ordered]@{ 'Halved, at quality 75' = $_.Key }
    foreach ($name in 'Lanczos', 'Repair-Image -Scale 2') { $row[$name] = '{0:0.00}' -f (Measure-Set $_.Value $filters[$name]) }
    [pscustomobject]$row
} | Format-MarkdownTable

$scans = Get-ChildItem -LiteralPath (Get-RepositoryPath 'tests/pictures/scans') -Filter '*.jpg'
$given = $null
$filters.Keys | ForEach-Object {
    $filter = $filters[$_]
    $shares = $scans | ForEach-Object {
        $page = $_ | Import-Image | ForEach-Object $filter | Export-Image (Get-RepositoryPath 'artifacts/quality/page.tif') -Force -PassThru
        100 * (Measure-Reading $page.FullName ([IO.Path]::ChangeExtension($_.FullName, 'txt')))
    }
    $given ??= $shares
    $least = (0..($scans.Count - 1) | ForEach-Object { $shares[$_] - $given[$_] } | Measure-Object -Minimum).Minimum
    [pscustomobject]@{ Scans = $_; 'Words read' = '{0:0.0}%' -f ($shares | Measure-Object -Average).Average; 'Least gain of a scan' = '{0:+0.0;-0.0}' -f $least }
} | Format-MarkdownTable
