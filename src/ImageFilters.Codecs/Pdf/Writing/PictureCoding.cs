namespace ImageFilters.Codecs;

/// <summary>A picture's data in one of a PDF's codings.</summary>
/// <param name="Image">What the data holds, with the metadata that it is written with.</param>
/// <param name="Filter">The coding.</param>
/// <param name="Data">Compressed.</param>
internal sealed record PictureCoding(RasterImage Image, string Filter, ReadOnlyMemory<byte> Data)
{
    /// <summary>How much larger than it was a page may grow by being compressed again.</summary>
    private const double MostGrowth = 1.3;

    /// <summary>Qualities closer than this look alike, and are not worth another encoding.</summary>
    private const int QualityStep = 6;

    public int Bits { get; private init; } = 8;

    public int Components => Bits == 1 ? 1 : Image.Channels;

    public DictionaryToken? Parameters { get; private init; }

    /// <summary>The data is the picture as its file stored it, before any turn.</summary>
    public bool IsAsStored { get; private init; }

    /// <summary>A JPEG as it was, Group 4 for black and white, JPEG again for a lossy source, and else no loss at all.</summary>
    public static PictureCoding Of(RasterImage page, WriteRequest request)
    {
        request = ForPicture(request);
        if (request.Quality is null && page.Coded is JpegPicture jpeg)
        {
            return AsItWas(page, jpeg, request);
        }

        RasterImage image = ImageWriter.Fit(page, ImageFormat.Pdf, request);
        if (image.IsBlackAndWhite())
        {
            return AsBits(image);
        }

        bool isLossy = request.Quality is not null || LossyDefaults.IsLossy(image);
        return isLossy && FitsJpeg(image) ? AsJpeg(image, request, mostBytes: null) : WithoutLoss(image, request);
    }

    /// <summary>The best JPEG within a number of bytes. Null for a picture that JPEG would not make smaller, or cannot hold.</summary>
    public static PictureCoding? Within(long mostBytes, RasterImage page, WriteRequest request)
    {
        RasterImage image = ImageWriter.Fit(page, ImageFormat.Pdf, ForPicture(request));
        return image.IsBlackAndWhite() || !FitsJpeg(image) ? null : AsJpeg(image, request, mostBytes);
    }

    /// <summary>The document carries the mark. A location would lie where no viewer shows it, and so be passed on unawares.</summary>
    private static WriteRequest ForPicture(WriteRequest request) => request with { MarksResult = false, RemoveLocation = true };

    private static bool FitsJpeg(RasterImage image) => Math.Max(image.Width, image.Height) <= ImageFormat.Jpeg.MaxSide;

    /// <summary>
    /// The file's own bytes, without its location and its other pictures; or the same coded picture, where those need mending.
    /// </summary>
    private static PictureCoding AsItWas(RasterImage page, JpegPicture jpeg, WriteRequest request)
    {
        IEnumerable<NativeBlock> following = page.Metadata.NativeBlocks.Where(block => block is { IsTrailer: true, IsContent: true });
        string[] lost = [.. following.Select(block => block.Description).OfType<string>()];
        request.Dropped.AddRange(lost);
        request.LostContent.AddRange([.. lost, .. page.Metadata.Losses.Where(loss => loss.IsContent).Select(loss => loss.What)]);
        List<JpegSegment> segments = jpeg.Segments.All;
        bool isPlain = jpeg.HasEnd && segments.Exists(segment => segment.Marker == JpegSegment.HuffmanTables)
            && !segments.Exists(segment => segment.Marker == JpegSegment.LineCount);
        ReadOnlyMemory<byte> data = isPlain && !request.StripMetadata
            ? JpegStripper.WithoutLocation(Join(segments))
            : JpegMetadata.Assemble(ImageMetadata.None, jpeg.Frame.Colours, jpeg.ToSegments()).ToArray();
        RasterImage described = ImageWriter.Fit(page, ImageFormat.Pdf, new WriteRequest { StripMetadata = true });
        return new PictureCoding(described, PdfFilter.Jpeg, data)
        {
            IsAsStored = true,
            Parameters = jpeg.Frame.Colours == JpegColours.Rgb ? Tokens.Dictionary(("ColorTransform", Tokens.Number(0))) : null,
        };
    }

    private static ReadOnlyMemory<byte> Join(List<JpegSegment> segments)
    {
        using var file = new MemoryStream(segments.Sum(segment => 4 + segment.Payload.Length + segment.ScanData.Length) + 4);
        file.Write([0xFF, JpegSegment.Start]);
        foreach (JpegSegment segment in segments)
        {
            file.Write(segment.ToBytes());
            file.Write(segment.ScanData.Span);
        }

        file.Write([0xFF, JpegSegment.End]);
        return file.GetBuffer().AsMemory(0, (int)file.Length);
    }

    /// <summary>Fax coding makes a dithered picture larger than its bare bits, so that is deflated instead.</summary>
    private static PictureCoding AsBits(RasterImage image)
    {
        byte[] bits = Bilevel.Pack(image, blackIsZero: false), fax = LibTiff.ToGroup4(bits, image.Width, image.Height);
        if (fax.Length > bits.Length && image.Metadata.Encoding?.IsFax != true)
        {
            return new PictureCoding(image, PdfFilter.Flate, Zlib.Compress(Bilevel.Pack(image, blackIsZero: true))) { Bits = 1 };
        }

        DictionaryToken parameters = Tokens.Dictionary(
            ("K", Tokens.Number(-1)), ("Columns", Tokens.Number(image.Width)), ("Rows", Tokens.Number(image.Height)));
        return new PictureCoding(image, PdfFilter.Fax, fax) { Bits = 1, Parameters = parameters };
    }

    /// <summary>The JPEG carries the picture's EXIF and XMP. Its profile is the PDF's to hold.</summary>
    private static PictureCoding AsJpeg(RasterImage image, WriteRequest request, long? mostBytes)
    {
        RasterImage bytes = SampleConverter.Convert(image, image.Layout with { BitDepth = 8 }, [], request.Cancellation);
        bytes = bytes.WithMetadata(image.Metadata with { IccProfile = null, NativeBlocks = [] });
        int quality = request.Quality ?? LossyDefaults.JpegQuality(image);
        if (mostBytes is null)
        {
            (FilePieces file, quality) = NearSourceSize(bytes, quality, request);
            EncodingSteps.NoteCompression(request, ImageFormat.Jpeg, quality);
            return new PictureCoding(image, PdfFilter.Jpeg, file.ToArray());
        }

        WriteRequest search = request with { Quality = quality, MaxBytes = mostBytes };
        byte[] data = QualitySearch.Encode(ImageFormat.Jpeg, bytes, search).ToArray();
        request.ChosenQuality = Math.Min(request.ChosenQuality ?? quality, search.ChosenQuality ?? quality);
        EncodingSteps.NoteCompression(request, ImageFormat.Jpeg, search.ChosenQuality ?? quality);
        return new PictureCoding(image, PdfFilter.Jpeg, data);
    }

    /// <summary>
    /// A scanner's PDF is made small on purpose, so a page of one gets the best quality that keeps it near its size for each pixel,
    /// but never a lower one than it had. A repair keeps the quality that it needs.
    /// </summary>
    private static (FilePieces File, int Quality) NearSourceSize(RasterImage image, int highest, WriteRequest request)
    {
        (FilePieces File, int Quality) best = Encode(highest);
        if (request.Quality is not null || image.Facts.RepairedJpegQuality is not null
            || image.Metadata.Encoding?.JpegQuality is not { } lowest
            || (image.Origin?.Document as PdfSource)?[image.Page].Picture?.Drawing.Image is not { } stored)
        {
            return best;
        }

        double most = MostGrowth * stored.StoredBytes * Math.Max(1, image.Layout.Pixels / ((double)stored.Width * stored.Height));
        if (best.File.Length <= most || lowest >= highest)
        {
            return best;
        }

        best = Encode(lowest);
        for (int tooHigh = highest; best.File.Length <= most && tooHigh - best.Quality > QualityStep;)
        {
            (FilePieces File, int Quality) middle = Encode((best.Quality + tooHigh) / 2);
            (best, tooHigh) = middle.File.Length <= most ? (middle, tooHigh) : (best, middle.Quality);
        }

        return best;

        (FilePieces, int) Encode(int quality) => (ImageFormat.Jpeg.Encode(image, quality, request), quality);
    }

    /// <summary>
    /// A PNG's compressed rows are what a PDF's Flate takes with a predictor, and the PNG encoder is the fastest at hand.
    /// </summary>
    private static PictureCoding WithoutLoss(RasterImage image, WriteRequest request)
    {
        byte[] png = ImageFormat.Png.Encode(new RasterImage(image.Layout, image.Samples), null, request).ToArray();
        using var data = new MemoryStream(png.Length);
        PngChunk.ReadAll(new FileBytes(png)).FindAll(chunk => chunk.Type == "IDAT").ForEach(chunk => data.Write(chunk.Data));
        return new PictureCoding(image, PdfFilter.Flate, data.GetBuffer().AsMemory(0, (int)data.Length))
        {
            Bits = image.BitDepth,
            Parameters = Tokens.Dictionary(
                ("Predictor", Tokens.Number(PdfPredictor.AnyOfPng)),
                ("Colors", Tokens.Number(image.Channels)),
                ("BitsPerComponent", Tokens.Number(image.BitDepth)),
                ("Columns", Tokens.Number(image.Width))),
        };
    }
}
