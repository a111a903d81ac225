namespace ImageFilters.Codecs;

internal sealed class TiffFormat : ImageFormat
{
    public override string Name => "TIFF";

    public override IReadOnlyList<string> Extensions { get; } = [".tif", ".tiff"];

    public override FormatAbilities Abilities => Png.Abilities | FormatAbilities.Pages | FormatAbilities.Photoshop;

    public override bool Recognises(ReadOnlySpan<byte> header) => TiffStructure.Recognises(header);

    public override FileHeader ReadHeader(FileBytes file)
    {
        List<TiffPage> pages = TiffPages.Find(file);
        return new FileHeader(pages[0].Width, pages[0].Height, pages.Count, () => TiffMetadata.Read(pages[0]));
    }

    public override EncodedFile Open(byte[] data)
    {
        List<TiffPage> pages = TiffPages.Find(new FileBytes(data));
        return new EncodedFile(pages.ConvertAll(Describe)) { IsMarkedInPlace = InPlaceMark.IsIn(pages[0][TiffField.Xmp]?.Bytes.ToArray()) };
    }

    public override ReadOnlyMemory<byte> Encode(RasterImage image, int? quality, WriteRequest request) =>
        throw new InvalidOperationException($"A TIFF is written by a {nameof(PageWriter)}.");

    public override PageWriter BeginPages(Stream file, WriteRequest request) => new TiffPageWriter(file, request);

    private static EncodedPage Describe(TiffPage page) =>
        new(page.Width, page.Height, cancellation => TiffPixels.Decode(page, cancellation)) { MostPixels = page.MostPixels, Check = page.Check };
}
