# How often Measure-ImageDamage finds a blur of over 1.5 pixels. ImageMagick makes the blurs, and each picture is a JPEG of quality 90.
$work = Get-RepositoryPath 'artifacts/quality/blur'
$files = Get-ChildItem -LiteralPath (Get-CorpusPath 'clean') -Filter '*.webp'
$null = New-Item -ItemType Directory $work -Force
$random = [Random]::new(1)

# A straight line at any angle, as ImageMagick's weights.
function New-ShakeKernel([double] $Length, [double] $Angle) {
    $reach = [int][Math]::Ceiling($Length / 2)
    $weights = foreach ($y in - $reach..$reach) {
        foreach ($x in - $reach..$reach) {
            $along, $aside = ($x * [Math]::Cos($Angle) + $y * [Math]::Sin($Angle)), ($y * [Math]::Cos($Angle) - $x * [Math]::Sin($Angle))
            $weight = [Math]::Clamp($Length / 2 + 0.5 - [Math]::Abs($along), 0.0, 1.0) * [Math]::Max(0.0, 1 - [Math]::Abs($aside))
            $weight -gt 0 ? $weight.ToString('0.000') : '-'
        }
    }
    "$(2 * $reach + 1)x$(2 * $reach + 1): $weights"
}

$blurs = [ordered]@{
    'As they are'               = { $null }
    'A shake of 9 to 30 pixels' = { New-ShakeKernel (9 + 21 * $random.NextDouble()) ([Math]::PI * $random.NextDouble()) }
    'A disc of radius 4'        = { 'Disk:4' }
}
$blurs.Keys | ForEach-Object {
    foreach ($file in $files) {
        $kernel = & $blurs[$_]
        $blurring = $kernel ? ('-define', 'convolve:scale=!', '-morphology', 'Convolve', $kernel) : @()
        Invoke-Native (@('convert', $file.FullName) + $blurring + '-quality', 90, "$work/$($file.BaseName).jpg")
    }
    $found = @(Measure-ImageDamage -LiteralPath $work | Where-Object Blur -gt 1.5)
    [pscustomobject]@{ '`clean`' = $_; '`Blur` over 1.5' = "$($found.Count) of $($files.Count)" }
} | Format-MarkdownTable
