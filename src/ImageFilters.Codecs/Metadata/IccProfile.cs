using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Profiles are opaque bytes, but for the header field that says which pixels they describe.</summary>
internal static class IccProfile
{
    public const string Cmyk = "CMYK";
    public const string Grey = "GRAY";

    public static string? ColourSpace(byte[]? profile) => profile is { Length: >= 20 } ? Encoding.Latin1.GetString(profile, 16, 4) : null;
}
