# Really shaken photographs, which have no truth: look at the results in artifacts/quality/deblur-real.
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/deblur-real')
Import-Image -LiteralPath (Get-CorpusPath 'shake/real') | ForEach-Object {
    $found, $result = ($_ | Measure-ImageDamage), ($_ | Repair-Image)
    $result | Export-Image "$work/$($_.BaseName).png" -Force -WarningAction Ignore
    [pscustomobject]@{
        '`shake/real`'    = $_.Name
        '`Blur`'          = '{0:0.0}' -f $found.Blur
        'Found as shaken' = $found.IsShaken -and $found.Blur -gt 1.5
        'Deconvolved'     = Test-Deconvolved $result
    }
} | Format-MarkdownTable
