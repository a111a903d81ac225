namespace ImageFilters.Codecs;

internal sealed class PdfFormat : ImageFormat
{
    public override string Name => "PDF";

    public override IReadOnlyList<string> Extensions { get; } = [".pdf"];

    public override FormatAbilities Abilities =>
        FormatAbilities.Write | FormatAbilities.Grey | FormatAbilities.SixteenBits | FormatAbilities.Pages | FormatAbilities.Document
        | FormatAbilities.Quality | FormatAbilities.LosslessToo;

    public override bool Recognises(ReadOnlySpan<byte> header) => header.StartsWith("%PDF-"u8);

    public override FileHeader ReadHeader(FileBytes file) => throw new NotSupportedException("its pages cannot be read");

    public override EncodedFile Open(byte[] data) => throw new NotSupportedException("its pages cannot be read");

    public override ReadOnlyMemory<byte> Encode(RasterImage image, int? quality, WriteRequest request) =>
        throw new InvalidOperationException($"A PDF is written by a {nameof(PageWriter)}.");
}
