namespace ImageFilters.Codecs;

internal sealed class TiffFormat : ImageFormat
{
    /// <summary>A longer file of several pages is not kept in memory.</summary>
    private const int MostHeldBytes = 128 << 20;

    public override string Name => "TIFF";

    public override IReadOnlyList<string> Extensions { get; } = [".tif", ".tiff"];

    public override FormatAbilities Abilities => Png.Abilities | FormatAbilities.Pages | FormatAbilities.Photoshop;

    public override bool Recognises(ReadOnlySpan<byte> header) => TiffStructure.Recognises(header);

    public override FileHeader ReadHeader(FileBytes file)
    {
        List<TiffPage> pages = TiffPages.Find(file);
        return new FileHeader(pages[0].Width, pages[0].Height, pages.Count, () => TiffMetadata.Read(pages[0]));
    }

    public override EncodedFile Open(byte[] data) => Open(new FileBytes(data));

    public override EncodedFile Open(FileBytes file, Func<Stream>? reopen, CancellationToken cancellation)
    {
        if (reopen is null || file.Length <= MostHeldBytes || ReadHeader(file).PageCount == 1)
        {
            return base.Open(file, reopen, cancellation);
        }

        var reopened = new ReopenedFile(file, reopen, cancellation);
        return Open(new FileBytes(reopened)) with { ContentHash = reopened.ContentHash };
    }

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request) =>
        throw new InvalidOperationException($"A TIFF is written by a {nameof(PageWriter)}.");

    public override PageWriter BeginPages(Stream file, WriteRequest request) => new TiffPageWriter(file, request);

    private static EncodedFile Open(FileBytes file)
    {
        List<TiffPage> pages = TiffPages.Find(file);
        return new EncodedFile(pages.ConvertAll(Describe)) { IsMarkedAsResult = ResultMark.IsIn(pages[0][TiffField.Xmp]?.Bytes.ToArray()) };
    }

    private static EncodedPage Describe(TiffPage page) =>
        new(page.Width, page.Height, cancellation => TiffPixels.Decode(page, cancellation))
        {
            MostPixels = page.MostPixels,
            Check = page.Check,
        };
}
