# What the plain Repair-Image gains on shaken and defocused pictures. A result is moved to fit its truth before it is scored.
Import-Experiments
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/deblur')

function New-GainRow([string] $Name, [object[]] $Set, [string] $Wanted) {
    $scores = foreach ($case in $Set) {
        $result = $case.Given | Repair-Image
        $before, $after = $case.Given, $result | ForEach-Object { [ImageFilters.Fitting.AlignedScore]::Psnr($_, $case.Truth) }
        Write-Verbose ('{0}: {1:+0.0;-0.0} dB, {2}' -f $case.Given.Name, ($after - $before), $result.History[-1])
        [pscustomobject]@{ Before = $before; After = $after; Gain = $after - $before; IsDeconvolved = Test-Deconvolved $result }
    }
    $gain = $scores | Measure-Object Gain -Average -Minimum
    [pscustomobject]@{
        'Pictures'    = $Name
        'Deconvolved' = "$($scores.Where({ $_.IsDeconvolved }).Count) of $($Set.Count)"
        'As given'    = '{0:0.0}' -f ($scores | Measure-Object Before -Average).Average
        'Repaired'    = '{0:0.0}' -f ($scores | Measure-Object After -Average).Average
        'Gain'        = '{0:+0.00;-0.00}' -f $gain.Average
        'Least gain'  = '{0:+0.00;-0.00}' -f $gain.Minimum
        'Wanted'      = $Wanted
    }
}

# Each Kodak picture, blurred by a script that gets it, a share from 0 to 1 for the blur's size, and a seed.
function New-BlurredSet([string] $Kind, [scriptblock] $Blur) {
    foreach ($index in 0..($Kodak.Count - 1)) {
        $blurred = & $Blur $Kodak[$index] (7 * $index % $Kodak.Count / ($Kodak.Count - 1)) ($index + 1)
        [pscustomobject]@{ Truth = $Kodak[$index]; Given = Save-CameraJpeg $blurred "$work/$Kind-$($index + 1).jpg" | Import-Image }
    }
}

$levin = foreach ($file in Get-ChildItem -LiteralPath (Get-CorpusPath 'shake/levin') -Filter '*-shaken.png') {
    [pscustomobject]@{ Truth = $file.FullName -replace '-shaken\.png$', '-truth.png' | Import-Image; Given = $file | Import-Image }
}
$shaken = New-BlurredSet shaken {
    param([ImageFilters.RasterImage] $Image, [double] $Share, [int] $Seed)
    [ImageFilters.Fitting.BlurCases]::Shake($Image, 9 + 26 * $Share, $Seed)
}
$defocused = New-BlurredSet defocused {
    param([ImageFilters.RasterImage] $Image, [double] $Share, [int] $Seed)
    [ImageFilters.Fitting.BlurCases]::Defocus($Image, 2 + 4 * $Share, $Seed)
}
@(
    New-GainRow '`shake/levin`' $levin '31.5, and none worse'
    New-GainRow '`kodak`, shaken by 9 to 35 pixels' $shaken '+3, and none under -0.3'
    New-GainRow '`kodak`, with discs of radius 2 to 6' $defocused '+2, and none under -0.3'
) | Format-MarkdownTable
