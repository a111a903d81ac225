# GLAS with no parameter: how little it changes good pictures, and whether it makes any damaged picture worse. PSNR is in RGB.
function Get-Psnr([ImageFilters.RasterImage] $Image, [ImageFilters.RasterImage] $Reference) {
    [ImageFilters.ImageQuality]::Psnr($Image, $Reference)
}

$sets = [ordered]@{ Kodak = $Kodak; Clean = @(Import-Image -LiteralPath (Get-CorpusPath 'clean')) }
$sets.Keys | ForEach-Object {
    $scores = $sets[$_] | ForEach-Object {
        $once = $_ | Invoke-GlasSharpen
        [pscustomobject]@{
            First     = Get-Psnr $once $_
            Second    = Get-Psnr ($once | Invoke-GlasSharpen) $once
            Sharpness = [ImageFilters.ImageQuality]::Sharpness($once) / [ImageFilters.ImageQuality]::Sharpness($_)
        }
    }
    $first, $second, $sharpness = $scores | Measure-Object First, Second, Sharpness -Average -Minimum
    [pscustomobject]@{
        'Good pictures'     = "$_, $($scores.Count)"
        'Against the input' = '{0:0.0}' -f $first.Average
        'At worst'          = '{0:0.0}' -f $first.Minimum
        'Sharpness Q'       = '{0:+0%;-0%}, higher in {1}' -f ($sharpness.Average - 1), @($scores.Sharpness -gt 1).Count
        'A second run'      = '{0:0.0}, changes less in {1}' -f $second.Average, @($scores.Where({ $_.Second -gt $_.First })).Count
    }
} | Format-MarkdownTable

(0, 10), (1, 5), (1, 10), (1.5, 10) | ForEach-Object {
    $blur, $sigma = $_
    $scores = New-SpoiltSet $KodakCentres $sigma -Blur $blur | ForEach-Object {
        [pscustomobject]@{ Given = Get-Psnr $_.Given $_.Truth; Result = Get-Psnr ($_.Given | Invoke-GlasSharpen) $_.Truth }
    }
    $given, $result = ($scores | Measure-Object Given, Result -Average).Average
    [pscustomobject]@{
        'Kodak centres' = "Blur $blur, noise $sigma"
        'As given'      = '{0:0.00}' -f $given
        GLAS            = '{0:0.00}' -f $result
        'Least gain'    = '{0:+0.00;-0.00}' -f ($scores | ForEach-Object { $_.Result - $_.Given } | Measure-Object -Minimum).Minimum
    }
} | Format-MarkdownTable
