using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Says what a file is when it is none of the formats that are read.</summary>
internal static class ForeignContent
{
    public const string CameraRaw = "a camera raw file";

    private static readonly (int Offset, string Signature, string Name)[] Pictures =
    [
        (4, "ftypcrx", CameraRaw), (0, "IIRO", CameraRaw), (0, "IIRS", CameraRaw),
        (0, "MMOR", CameraRaw), (0, "IIU\0", CameraRaw), (0, "FUJIFILM", CameraRaw),
        (6, "HEAPCCDR", CameraRaw), (0, "\0MRM", CameraRaw), (0, "FOVb", CameraRaw),
        (4, "jP  ", "a JPEG 2000 picture"), (0, "8BPS", "a Photoshop document"),
        (0, "II\u00BC", "a JPEG XR picture"), (0, "v/1\u0001", "an OpenEXR picture"), (0, "\0\0\u0001\0", "a Windows icon"),
    ];

    private static readonly (int Offset, string Signature, string Name)[] Others =
    [
        (4, "ftyp", "a video"), (8, "AVI ", "a video"), (0, "%PDF", "a PDF document"),
        (0, "PK\u0003\u0004", "a ZIP archive"), (0, "\0\u0005\u0016\u0007", "an AppleDouble sidecar"),
    ];

    /// <summary>Pictures that are not read. In a folder they get an error rather than being passed over like other files.</summary>
    public static IReadOnlySet<string> PictureExtensions { get; } = new HashSet<string>(
        [".jp2", ".dng", ".cr2", ".cr3", ".crw", ".nef", ".nrw", ".arw", ".orf", ".rw2", ".raf", ".pef", ".srw"],
        StringComparer.OrdinalIgnoreCase);

    public static ImageException Unsupported(string what) =>
        new(ImageFault.UnsupportedFormat, $"It is {what}, which is not supported. Convert it to JPEG, PNG or TIFF first.");

    public static ImageException Describe(ReadOnlySpan<byte> header)
    {
        string start = Encoding.Latin1.GetString(header[..Math.Min(header.Length, 512)]);
        if (Match(Pictures, start) is { } picture)
        {
            return Unsupported(picture);
        }

        string what = Match(Others, start)
            ?? (start.Length == 0 ? "empty"
            : start.All(letter => letter == 0) ? "filled with zeros"
            : Mentions("<html") || Mentions("<!doctype html") ? "an HTML page"
            : Mentions("<svg") ? "an SVG drawing"
            : start.All(letter => letter >= ' ' || char.IsWhiteSpace(letter)) ? "text"
            : $"of an unknown kind, starting with {Convert.ToHexString(header[..Math.Min(header.Length, 8)])}");
        return new ImageException(ImageFault.NotAnImage, $"It is not a picture: the file is {what}.");

        bool Mentions(string text) => start.Contains(text, StringComparison.OrdinalIgnoreCase);
    }

    private static string? Match((int Offset, string Signature, string Name)[] kinds, string start) =>
        kinds.FirstOrDefault(kind => start.Length > kind.Offset && start.AsSpan(kind.Offset).StartsWith(kind.Signature)).Name;
}
