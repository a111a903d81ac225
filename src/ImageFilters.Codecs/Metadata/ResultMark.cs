using System.Text;
using System.Xml.Linq;

namespace ImageFilters.Codecs;

/// <summary>
/// The XMP property by which a resumed run tells a file that was written over its source, or beside it, from an original.
/// </summary>
internal static class ResultMark
{
    public const string Namespace = "urn:imagefilters:xmp:1/";

    /// <summary>The mark in a packet that is not XML, and so cannot be edited.</summary>
    private static readonly byte[] Comment = Encoding.UTF8.GetBytes($"<!-- {Namespace} WrittenInPlace -->");

    public static bool IsIn(byte[]? packet) => packet.AsSpan().IndexOf("urn:imagefilters:xmp:1/"u8) >= 0;

    public static bool SaysBeside(byte[]? packet) => IsIn(packet) && packet.AsSpan().IndexOf(":WrittenBeside"u8) >= 0;

    public static bool IsAllOf(byte[]? packet) => IsIn(packet) && XmpDocument.Parse(packet)?.Properties.Count == 1;

    public static void Set(XmpDocument xmp, bool isMarked, bool isBeside)
    {
        xmp.RemoveNamespaces(Namespace);
        if (isMarked)
        {
            xmp.Add("imagefilters", XName.Get(isBeside ? "WrittenBeside" : "WrittenInPlace", Namespace), "True");
        }
    }

    public static byte[] SetInDamaged(byte[] packet, bool isMarked)
    {
        ReadOnlySpan<byte> bare = packet.AsSpan().EndsWith(Comment) ? packet.AsSpan(..^Comment.Length) : packet;
        return [.. bare, .. isMarked ? Comment : []];
    }
}
