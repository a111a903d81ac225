# How often a square crop of a portrait keeps the whole face. The faces in faces.csv are model-labelled, in shares of the picture's sides.
# Each portrait is the largest cut of its shape that has the face's middle at a given share of its height.
function Get-Portrait([ImageFilters.RasterImage] $Picture, [object] $Face, [double] $Shape, [double] $Share) {
    $top, $tall, $wide = ($Picture.Height * [double]$Face.Top), ($Picture.Height * [double]$Face.Height), ($Picture.Width * [double]$Face.Width)
    $x, $y = ($Picture.Width * [double]$Face.Left + $wide / 2), ($top + $tall / 2)
    $room = [Math]::Min($y / $Share, ($Picture.Height - $y) / (1 - $Share))
    [int] $height = [Math]::Floor([Math]::Min($room, $Picture.Width / $Shape))
    [int] $width = [Math]::Floor($height * $Shape)
    [int] $cutTop = [Math]::Floor($y - $Share * $height + 1e-6)
    [int] $cutLeft = [Math]::Clamp($x - $width / 2, 0.0, [double]($Picture.Width - $width))
    if ($top -ge $cutTop -and $wide -le 0.85 * $width -and $top + $tall -le $cutTop + $height) {
        $image = $Picture.Crop($cutLeft, $cutTop, $width, $height)
        [pscustomobject]@{ Image = $image; FaceTop = $top - $cutTop; FaceBottom = $top + $tall - $cutTop }
    }
}

# A square of the portrait's own width is not resampled, so its pixels tell where it was cut.
function Test-KeepsFace([object] $Portrait, [ImageFilters.RasterImage] $Square) {
    $side = $Square.Width
    $last = [Math]::Min([Math]::Floor($Portrait.FaceTop), $Portrait.Image.Height - $side)
    for ($y = [int][Math]::Max(0.0, [Math]::Ceiling($Portrait.FaceBottom - $side)); $y -le $last; $y++) {
        if ([ImageFilters.ImageQuality]::Psnr($Portrait.Image.Crop(0, $y, $side, $side), $Square) -eq [double]::PositiveInfinity) { return $true }
    }
    $false
}

$faces = Import-Csv -LiteralPath "$PSScriptRoot/faces.csv"
$pictures = $faces | ForEach-Object { Import-Image -LiteralPath (Get-CorpusPath $_.Picture) | Set-ImageSize -Height 400 -ShrinkOnly }
$folder = [IO.Directory]::CreateTempSubdirectory('imagefilters-fill-').FullName
$croppers = [ordered]@{
    'Center' = { $_ | Set-ImageSize -Width $_.Width -Height $_.Width -Mode Fill -Anchor Center }
    'Auto'   = { $_ | Set-ImageSize -Width $_.Width -Height $_.Width -Mode Fill }
}
if (Get-Command vips -CommandType Application -ErrorAction Ignore) {
    $croppers['vips smartcrop'] = {
        $null = $_ | Export-Image "$folder/portrait.png" -Force -StripMetadata
        Invoke-Native 'vips', 'smartcrop', "$folder/portrait.png", "$folder/square.png", $_.Width, $_.Width
        Import-Image -LiteralPath "$folder/square.png"
    }
}

try {
    (3, 4), (9, 16) | ForEach-Object {
        $across, $down = $_
        $portraits = foreach ($index in 0..($faces.Count - 1)) {
            0.15, 0.25, 0.35, 0.5 | ForEach-Object { Get-Portrait $pictures[$index] $faces[$index] ($across / $down) $_ }
        }
        $row = [ordered]@{ Shape = "${across}:$down"; Portraits = $portraits.Count }
        foreach ($name in $croppers.Keys) {
            $row[$name] = @($portraits | Where-Object { Test-KeepsFace $_ ($_.Image | ForEach-Object $croppers[$name]) }).Count
        }
        [pscustomobject]$row
    } | Format-MarkdownTable
}
finally {
    Remove-Item -LiteralPath $folder -Recurse
}
