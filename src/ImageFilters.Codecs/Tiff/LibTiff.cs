using BitMiracle.LibTiff.Classic;

namespace ImageFilters.Codecs;

/// <summary>
/// Calls LibTiff.NET, which reports a bad code or an early end and then carries on with blank rows. Here such a report is an error.
/// </summary>
internal static class LibTiff
{
    [ThreadStatic]
    private static string? complaint;

    /// <summary>The handler is global, but to this module's private copy of the library alone.</summary>
    static LibTiff() => Tiff.SetErrorHandler(new Complaints());

    public static Tiff Open(Stream file, string mode) =>
        Tiff.ClientOpen("page", mode, file, new TiffStream()) ?? throw new InvalidDataException("a page's fields disagree");

    public static void Run(Func<bool> succeeds)
    {
        complaint = null;
        if (!succeeds() || complaint is not null)
        {
            throw new InvalidDataException(complaint ?? "a page's fields disagree");
        }
    }

    /// <summary>Rows of bits as one strip of Group 4.</summary>
    public static byte[] ToGroup4(byte[] bits, int width, int height)
    {
        var file = new MemoryStream();
        using Tiff tiff = BeginFax(file, width, height, Compression.CCITTFAX4);
        Run(() => tiff.WriteEncodedStrip(0, bits, bits.Length) >= 0);
        long at = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray()[0];
        return file.GetBuffer().AsSpan((int)at, (int)tiff.RawStripSize(0)).ToArray();
    }

    /// <summary>
    /// A strip of fax coding as rows of bits, with 1 for black. The library reads only files, so the strip is put into one.
    /// </summary>
    public static byte[] FromFax(byte[] fax, int width, int height, bool isGroup4, bool isTwoDimensional)
    {
        var file = new MemoryStream();
        using (Tiff written = BeginFax(file, width, height, isGroup4 ? Compression.CCITTFAX4 : Compression.CCITTFAX3))
        {
            if (!isGroup4 && isTwoDimensional)
            {
                written.SetField(TiffTag.GROUP3OPTIONS, Group3Opt.ENCODING2D);
            }

            written.SetField(TiffTag.PHOTOMETRIC, BitMiracle.LibTiff.Classic.Photometric.MINISWHITE);
            Run(() => written.WriteRawStrip(0, fax, fax.Length) >= 0);
        }

        using Tiff tiff = Open(new MemoryStream(file.ToArray()), "r");
        byte[] bits = new byte[(width + 7) / 8 * height];
        Run(() => tiff.ReadEncodedStrip(0, bits, 0, bits.Length) == bits.Length);
        return bits;
    }

    private static Tiff BeginFax(Stream file, int width, int height, Compression coding)
    {
        Tiff tiff = Open(file, "w");
        tiff.SetField(TiffTag.IMAGEWIDTH, width);
        tiff.SetField(TiffTag.IMAGELENGTH, height);
        tiff.SetField(TiffTag.ROWSPERSTRIP, height);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 1);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, coding);
        return tiff;
    }

    /// <summary>A row of the wrong length is usual in a fax, and passes.</summary>
    private sealed class Complaints : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
            complaint ??= "its compressed data cannot be decoded";

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) =>
            complaint ??= format.Contains("Premature EOF", StringComparison.Ordinal) ? "its fax data is truncated" : null;
    }
}
