BeforeDiscovery {
    . "$PSScriptRoot/Support.ps1"
    $readers = (Get-Command -Module ImageFilters | Where-Object Verb -ne 'Export').Name
    $numbers = foreach ($command in Get-Command -Module ImageFilters) {
        $command.Parameters.Values | Where-Object { $_.ParameterType -in [double], [Nullable[double]] } | ForEach-Object { @{ Command = $command.Name; Parameter = $_.Name } }
    }
}
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $required = @{ 'Set-ImageSize' = @{ Width = 48 }; 'Invoke-ClassicFilter' = @{ Method = 'Mean' }; 'Edit-Image' = @{ Flip = 'Vertical' } }
}
AfterAll { Set-Location $Repository }

Describe 'Every command' {
    It '<_> takes a picture in every form' -ForEach $readers {
        $command, $path, $more = $_, (Join-Path $Everyday 'plain.png'), ($required[$_] ?? @{})
        $results = @(
            (Import-Image $path), (Get-Item $path), $path, (Measure-NoiseSigma $path), (Get-ImageInfo $path), ([pscustomobject]@{ Path = $path }) | & $command @more
            & $command "$Everyday/plai?.png" @more
            & $command -LiteralPath $path @more
            [IO.File]::ReadAllBytes($path), [IO.MemoryStream]::new([IO.File]::ReadAllBytes($path)) | & $command @more
        )
        $results.Name | Should -Be (, 'plain.png' * 8 + 'image', 'image')
    }

    It '<_> reads a tree with -Recurse' -ForEach $readers {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/sub/b.png' = 'plain.png' }
        $more = $required[$_] ?? @{}
        & $_ in -Recurse @more | Export-Image -Destination out
        Get-Tree out | Should -Be 'a.png', 'sub/b.png'
    }

    It '<Command> refuses NaN and infinity for -<Parameter>' -ForEach $numbers {
        foreach ($value in [double]::NaN, [double]::PositiveInfinity, ($Parameter -eq 'Rotate' ? [double]::NegativeInfinity : -1)) {
            $parameters = @{ $Parameter = $value } + ($required[$Command] ?? @{})
            { & $Command "$Everyday/plain.png" @parameters } | Should -Throw -ErrorId 'ParameterArgumentValidationError,*'
        }
    }
}

Describe 'The pipeline' {
    It 'reports an object that is no picture, and goes on' {
        (42, "$Everyday/plain.png" | Invoke-GMS3Filter -ErrorVariable faults -ErrorAction SilentlyContinue).Name | Should -Be 'plain.png'
        Get-ErrorId $faults | Should -Be 'InvalidInput'
    }

    It 'gives the same pixels as saving losslessly between steps' {
        Enter-Folder
        $once = Invoke-GMS3Filter "$Everyday/deep.png"
        Get-PixelHash ($once | Export-Image step.png -PassThru | Invoke-GMS3Filter) | Should -Be (Get-PixelHash ($once | Invoke-GMS3Filter))
    }

    It 'takes the files that Export-Image hands on' {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/b.png' = 'deep.png'; 'in/c.jpg' = 'grey.jpg' }
        (Import-Image in | Export-Image -Destination large -PassThru | Set-ImageSize -Scale 0.5 | Export-Image -Destination small -PassThru | Measure-NoiseSigma).Path |
            Should -Be (Convert-Path small/a.png, small/b.png, small/c.jpg)
        (Import-Image in | Export-Image -Destination again -PassThru | ForEach-Object { $_ | Import-Image }).Count | Should -Be 3
    }

    It 'says so when a folder has no pictures' {
        Enter-Folder @{ 'in/sub/a.png' = 'plain.png' }
        "$(Repair-Image in 3>&1)" | Should -BeLike '*No picture is in it*-Recurse*'
    }

    It 'passes over a temporary file that is piped in' {
        Enter-Folder @{ 'in/a.png' = 'plain.png'; 'in/.imagefilters-other.1.abc.tmp' = 'plain.png' }
        (Get-ChildItem in -Force | Import-Image).Name | Should -Be 'a.png'
    }

    It 'keeps -PipelineVariable in step' {
        Import-Image "$Everyday/profile*" -PipelineVariable source | Invoke-GMS3Filter | ForEach-Object { $source.Name -eq $_.Name } | Should -Be (, $true * 4)
    }

    It 'lets a measurement stand for the filtered picture, and for a file after its pixels are gone' {
        $filtered = Invoke-GMS3Filter "$Everyday/plain.png" | Measure-NoiseSigma
        $pages = Measure-NoiseSigma "$Everyday/pages.tif"
        [GC]::Collect()
        ($filtered | Import-Image).History.Count | Should -Be 1
        ($pages[1] | Import-Image).Width | Should -Be 40
    }

    It 'tells the values it chose' {
        $image, $messages = (Invoke-GMS3Filter "$Golden/colour.png" -Preset Observers -Verbose 4>&1).Where({ $_ -is [ImageFilters.RasterImage] }, 'Split')
        "$messages" | Should -BeLike 'colour.png: * Invoke-GMS3Filter*Alpha=4.43*Threshold=49.30*'
        $image[0].History.GetSteps()[0].Parameters['Lambda'] | Should -Be 0.16
    }

    It 'exports cleanly to CSV and JSON' {
        $images = Invoke-GMS3Filter "$Golden/colour.png", "$Golden/grey.png"
        $noise = $images | Measure-NoiseSigma
        ($images | ConvertTo-Csv | ConvertFrom-Csv).History | Should -BeLike 'Invoke-GMS3Filter (*'
        ($noise | ConvertTo-Csv | ConvertFrom-Csv)[0].ChannelSigma | Should -Match '^[\d.]+ [\d.]+ [\d.]+$'
        ($images | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json)[1].History | Should -BeLike 'Invoke-GMS3Filter (*'
        ($noise | ConvertTo-Json -WarningAction Stop | ConvertFrom-Json)[0].ChannelSigma.Count | Should -Be 3
    }
}
