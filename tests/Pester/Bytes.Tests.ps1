BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $quietly = @{ ErrorVariable = 'faults'; ErrorAction = 'SilentlyContinue'; WarningAction = 'SilentlyContinue' }
    function Get-Bytes([string] $Name) { , [IO.File]::ReadAllBytes((Join-Path $Everyday $Name)) }

    # A stream that cannot seek and has no length, as a download is.
    function New-Download([byte[]] $Bytes) {
        $packed = [IO.MemoryStream]::new()
        $packer = [IO.Compression.GZipStream]::new($packed, [IO.Compression.CompressionLevel]::Fastest, $true)
        $packer.Write($Bytes)
        $packer.Dispose()
        $packed.Position = 0
        [IO.Compression.GZipStream]::new($packed, [IO.Compression.CompressionMode]::Decompress)
    }

    # The pixels, or the id of the error.
    function Get-Outcome([object] $Source) {
        $images = Import-Image -InputObject $Source @quietly
        @($images | ForEach-Object { Get-PixelHash $_ }) + @(Get-ErrorId $faults) -join ' '
    }
}
AfterAll { Set-Location $Repository }

Describe 'Bytes in' {
    It 'gives what the file <_> gives, from an array and from a stream' -ForEach @(
        'phone.jpg', 'pages.tif', 'empty.png', 'error-page.jpg', 'cut-short.jpg', 'animated.gif', 'too-large.png'
    ) {
        $bytes, $expected = (Get-Bytes $_), (Get-Outcome "$Everyday/$_")
        $expected | Should -Not -BeNullOrEmpty
        (Get-Outcome $bytes), (Get-Outcome ([IO.MemoryStream]::new($bytes))), (Get-Outcome (New-Download $bytes)) | Should -Be (, $expected * 3)
    }

    It 'gives what the file gives for damaged copies of <_>' -ForEach 'phone.jpg', 'palette.png', 'pages.tif', 'lossless.webp' {
        Enter-Folder
        $random, $name = [Random]::new(16), $_
        foreach ($turn in 1..8) {
            $bytes = Get-Bytes $name
            1..3 | ForEach-Object { $bytes[$random.Next($turn % 2 ? 300 : $bytes.Length)] = $random.Next(256) }
            if ($turn % 4 -eq 0) { [Array]::Resize([ref]$bytes, $random.Next($bytes.Length)) }
            [IO.File]::WriteAllBytes("$PWD/$name", $bytes)
            (Get-Outcome $bytes), (Get-Outcome (New-Download $bytes)) | Should -Be (, (Get-Outcome "$PWD/$name") * 2)
        }
    }

    It 'takes arrays that are piped whole, also as arrays of objects, and says which is bad' {
        $images = (Get-Bytes plain.png), (Get-Bytes error-page.jpg), @(Get-Content "$Everyday/grey.jpg" -AsByteStream) | Import-Image @quietly
        $images.Channels | Should -Be 3, 1
        $images.SourcePath | Should -Be $null, $null
        $faults.TargetObject | Should -Be 'byte array 2'
    }

    It 'gives one error, which says what to do, for an array that is piped byte by byte or given as a path' {
        $bytes = Get-Bytes plain.png
        $bytes | Repair-Image @quietly | Should -BeNullOrEmpty
        Get-ErrorId $faults | Should -Be 'InvalidInput'
        "$faults" | Should -BeLike '*,$bytes |*'
        { Repair-Image $bytes } | Should -Throw '*-InputObject*'
    }

    It 'reads a stream from its position, or whole if it was just written, and leaves it open' {
        $stream = [IO.MemoryStream]::new()
        $stream.Write([byte[]](Get-Bytes plain.png))
        ($stream | Import-Image).Width | Should -Be 96
        $start = $stream.Length
        $stream.Write([byte[]](Get-Bytes grey.jpg))
        $stream.Position = $start
        ($stream | Import-Image).Channels | Should -Be 1
        $stream.Dispose()
        $stream | Import-Image @quietly
        Get-ErrorId $faults | Should -Be 'ReadFailed'
    }

    It 'keeps its own copy for a measurement, facts and a report, under the same limits' {
        Enter-Folder
        $bytes = Get-Bytes plain.png
        $measured, $info, $result = (, $bytes | Measure-NoiseSigma), (, $bytes | Get-ImageInfo), (, $bytes | Invoke-GMS3Filter)
        [Array]::Clear($bytes)
        [GC]::Collect()
        $measured, $info | Import-Image | ForEach-Object { Get-PixelHash $_ } | Should -Be (, (Get-PixelHash (Import-Image "$Everyday/plain.png")) * 2)
        $result | Export-ImageReport report.html -WarningAction Stop
        ($result | Measure-ImageQuality -Reference (Get-Bytes plain.png)).Psnr | Should -Be ($result | Measure-ImageQuality -Reference "$Everyday/plain.png").Psnr
        { , (Get-Bytes plain.png) | Import-Image -MaxMegapixels 0.001 -ErrorAction Stop } | Should -Throw -ErrorId 'ImageTooLarge,*'
    }
}

Describe 'Bytes out' {
    It 'gives one array for each picture, with the bytes that its file would have, and writes nothing' {
        Enter-Folder @{ 'in/a.jpg' = 'phone.jpg'; 'in/b.tif' = 'pages.tif'; 'in/c.png' = 'deep.png' }
        $arrays = Invoke-GMS3Filter in | Export-Image -AsByteArray
        (Get-Tree).Count | Should -Be 3
        $arrays[0] -is [byte[]] | Should -BeTrue
        $files = Invoke-GMS3Filter in | Export-Image -Destination out -PassThru
        $arrays | ForEach-Object { (Get-FileHash -InputStream ([IO.MemoryStream]::new($_))).Hash } | Should -Be ($files | Get-FileHash).Hash
    }

    It 'keeps the pages of each array together in a TIFF, and apart in another format' {
        $tiffs = (Get-Bytes pages.tif), (Get-Bytes pages.tif) | Export-Image -AsByteArray
        ($tiffs | Get-ImageInfo).PageCount | Should -Be 3, 3
        (, $tiffs[0] | Export-Image -AsByteArray -Format Png | Get-ImageInfo).Format | Should -Be 'PNG', 'PNG', 'PNG'
    }

    It 'warns of what the format has no place for' {
        $null = Import-Image "$Everyday/phone.jpg" | Export-Image -AsByteArray -Format Bmp -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*phone.jpg*EXIF*'
    }
}

Describe '-MaxBytes' {
    It 'gives the highest quality of <_> that fits' -ForEach 'Jpeg', 'Webp' {
        Enter-Folder
        $image = Import-Image "$Golden/colour.png"
        $limit = ($image | Export-Image -AsByteArray -Format $_ -Quality 60).Length + 5
        $file, $said = ($image | Export-Image -Destination out -Format $_ -MaxBytes $limit -PassThru -Verbose 4>&1).Where({ $_ -is [IO.FileInfo] }, 'Split')
        $quality = [int]("$said" -replace '.*fits at quality (\d+).*', '$1')
        $quality | Should -BeGreaterOrEqual 60
        $file[0].Length | Should -BeLessOrEqual $limit
        ($image | Export-Image -AsByteArray -Format $_ -Quality ($quality + 1)).Length | Should -BeGreaterThan $limit
    }

    It 'names the metadata where that alone is over the limit' {
        $small = Set-ImageSize "$Everyday/phone.jpg" -Width 16
        $small | Export-Image -AsByteArray -MaxBytes 2KB @quietly
        "$faults" | Should -BeLike '*Its metadata takes * bytes; -StripMetadata*'
        ($small | Export-Image -AsByteArray -MaxBytes 2KB -StripMetadata).Length | Should -BeLessOrEqual 2KB
    }

    It 'says to shrink first where nothing fits, and leaves <_> as it is' -ForEach 'phone.jpg', 'plain.png', 'pages.tif' {
        Enter-Folder @{ $_ = $_ }
        Invoke-GMS3Filter $_ | Export-Image $_ -Force -MaxBytes 200 @quietly
        Invoke-GMS3Filter $_ | Export-Image -AsByteArray -MaxBytes 200 -ErrorVariable +faults -ErrorAction SilentlyContinue | Should -BeNullOrEmpty
        Get-ErrorId $faults | Should -Be 'MaxBytesExceeded', 'MaxBytesExceeded'
        "$faults" | Should -BeLike '*Set-ImageSize*'
        (Get-FileHash (Get-Tree)).Hash | Should -Be (Get-FileHash "$Everyday/$_").Hash
    }
}
