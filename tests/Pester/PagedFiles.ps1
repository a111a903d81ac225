# Dot-sourced by the tests of runs: files whose pages are told apart by their widths.
$quietly = @{
    ErrorVariable = 'faults'; ErrorAction = 'SilentlyContinue'; WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue'; InformationVariable = 'told'
}
$strictly = @{ ErrorAction = 'Stop'; WarningAction = 'Stop'; InformationVariable = 'told' }

# A file with a page of each width, which tells the pages apart.
function New-Pages([string] $Path, [int[]] $Width) {
    $pages = $Width.ForEach({ [ImageFilters.RasterImage]::FromSamples($_, 4, 1, [byte[]](1..(4 * $_))) })
    $extension = [IO.Path]::GetExtension($Path).TrimStart('.')
    $null = [IO.Directory]::CreateDirectory((Split-Path "$PWD/$Path"))
    [IO.File]::WriteAllBytes("$PWD/$Path", ($pages | Export-Image -AsByteArray -Format $extension -Combine:($Width.Count -gt 1)))
}

# By libtiff or Poppler, where they are there.
function Get-Widths([string] $Path) {
    if ($Path -like '*.tif' -and (Test-Tool tiffinfo)) { return [int[]]@((tiffinfo $Path) -match 'Image Width' -replace '\D+(\d+).*', '$1') }
    if ($Path -like '*.pdf' -and (Test-Tool pdfimages)) { return [int[]]@(pdfimages -list $Path | Select-Object -Skip 2 | ForEach-Object { (-split $_)[3] }) }
    (Import-Image -LiteralPath $Path).Width
}

function Set-Age([string] $Path) { (Get-Item $Path).LastWriteTimeUtc = [datetime]::new(2001, 2, 3) }
function Get-State([string] $Folder) { Get-ChildItem $Folder -Recurse -File | Where-Object Name -notlike '.*' | ForEach-Object { "$($_.Name) $($_.LastWriteTimeUtc.Ticks) $((Get-FileHash $_).Hash)" } }
