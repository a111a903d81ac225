using System.IO.Hashing;

namespace ImageFilters.Codecs;

internal sealed class PdfFormat : ImageFormat
{
    /// <summary>A longer file is not kept in memory.</summary>
    private const int MostHeldBytes = 32 << 20;

    public override string Name => "PDF";

    public override IReadOnlyList<string> Extensions { get; } = [".pdf"];

    public override FormatAbilities Abilities =>
        FormatAbilities.Write | FormatAbilities.Grey | FormatAbilities.SixteenBits | FormatAbilities.ExifAndXmp
        | FormatAbilities.Pages | FormatAbilities.Document | FormatAbilities.Quality | FormatAbilities.LosslessToo;

    /// <summary>Mail programs and web servers leave a byte order mark or empty lines before the header.</summary>
    public override bool Recognises(ReadOnlySpan<byte> header) => header.TrimStart("\uFEFF \t\r\n"u8).StartsWith("%PDF-"u8);

    public override FileHeader ReadHeader(FileBytes file) => PdfSource.ReadHeader(file);

    public override byte[]? ReadMark(FileBytes file) => PdfSource.ReadXmp(file);

    /// <summary>Its pictures can be found only by opening it.</summary>
    public override double PeekPixels(FileBytes file) => 0;

    public override EncodedFile Open(byte[] data) => PdfSource.Open(data, CancellationToken.None);

    public override EncodedFile Open(FileBytes file, Func<Stream>? reopen, CancellationToken cancellation)
    {
        if (reopen is not null && file.Length > MostHeldBytes)
        {
            return PdfSource.Open(new ReopenedFile(file, reopen, cancellation), cancellation);
        }

        byte[] data = ImageReader.ReadAll(file, cancellation);
        return PdfSource.Open(data, cancellation) with { ContentHash = XxHash3.HashToUInt64(data) };
    }

    public override FilePieces Encode(RasterImage image, int? quality, WriteRequest request) =>
        throw new InvalidOperationException($"A PDF is written by a {nameof(PageWriter)}.");

    public override PageWriter BeginPages(Stream file, WriteRequest request) => new PdfPageWriter(file, request);
}
