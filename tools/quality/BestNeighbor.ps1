# Enlargement of the Kodak centres after a bicubic reduction, by mean RGB PSNR.
2, 3, 4 | ForEach-Object {
    $factor = $_
    $set = New-ReducedSet $KodakCentres $factor
    $row = [ordered]@{ Factor = $factor }
    foreach ($case in ('Bilinear', 0), ('Bicubic', 0), ('Lanczos', 0), ('Pchip', 0), ('Pchip', 0.2), ('Pchip', 1)) {
        $method, $beta = $case
        $row[$beta ? "$method, Beta $beta" : $method] = '{0:0.00}' -f (Measure-Set $set { $_ | Resize-BestNeighbor -Factor $factor -Interpolation $method -Beta $beta })
    }
    $row['Set-ImageSize'] = '{0:0.00}' -f (Measure-Set $set { $_ | Set-ImageSize -Scale $factor })
    $row['The default'] = '{0:0.00}' -f (Measure-Set $set { $_ | Resize-BestNeighbor -Factor $factor })
    [pscustomobject]$row
} | Format-MarkdownTable
