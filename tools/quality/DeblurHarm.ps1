# Pictures that have neither shake nor a missed focus: none may be deconvolved.
'clean', 'kodak', 'cameras', 'damaged', 'old-prints', 'dark', 'phone-noise', 'pages/receipts' | ForEach-Object {
    $results = Import-Image -LiteralPath (Get-CorpusPath $_) -Recurse -WarningAction Ignore | Repair-Image -Effort Fast | ForEach-Object {
        [pscustomobject]@{ Name = $_.Name; IsDeconvolved = Test-Deconvolved $_ }
    }
    $deconvolved = $results.Where({ $_.IsDeconvolved })
    [pscustomobject]@{ Set = "``$_``"; Deconvolved = "$($deconvolved.Count) of $($results.Count)"; Which = $deconvolved.Name -join ', ' }
} | Format-MarkdownTable
