using System.Text;
using System.Text.Json.Serialization;
using static System.FormattableString;

namespace ImageFilters.Cmdlets;

/// <summary>A layer whose markup waits in the scratch file. As JSON it is the Layer of Page/data.js.</summary>
internal sealed record StoredLayer(int Id, bool IsBefore, int X, int Y, int Width, int Height)
{
    /// <summary>More than a layer takes in the page's index.</summary>
    private const int IndexBytes = 128;

    [JsonIgnore]
    public (long Offset, int Length) Markup { get; init; }

    /// <summary>What it adds to the size of the page.</summary>
    [JsonIgnore]
    public long Cost => Markup.Length + IndexBytes;
}

/// <summary>The levels of detail that the page may choose from. One that had no chance of a place is null.</summary>
internal sealed record StoredPicture(StoredLayer Thumbnail, StoredLayer[]? Reduced, StoredLayer[]? Full);

/// <summary>Keeps layers on the disk until the run has ended, when it is known which of them go into the page.</summary>
internal sealed class LayerStore(string page) : IDisposable
{
    private readonly TemporaryFile scratch = new(page);
    private int count;

    /// <summary>Creates the scratch file, which shows that the folder can be written.</summary>
    public void Open() => scratch.Content.Flush();

    /// <param name="layer">Its area.</param>
    /// <param name="url">Its data, or its file's relative address. Neither has a character that HTML would need escaped.</param>
    public StoredLayer Add(Layer layer, string url)
    {
        int id = ++count;
        byte[] markup = Encoding.ASCII.GetBytes(Invariant($"<data id=\"picture-{id}\" value=\"{url}\"></data>\n"));
        long offset = scratch.Content.Seek(0, SeekOrigin.End);
        scratch.Content.Write(markup);
        return new StoredLayer(id, layer.IsBefore, layer.Area.X, layer.Area.Y, layer.Area.Width, layer.Area.Height)
        {
            Markup = (offset, markup.Length),
        };
    }

    public void CopyTo(Stream target, IEnumerable<StoredLayer> layers)
    {
        byte[] buffer = [];
        foreach ((long offset, int length) in layers.Select(layer => layer.Markup))
        {
            buffer = buffer.Length < length ? new byte[length] : buffer;
            scratch.Content.Position = offset;
            scratch.Content.ReadExactly(buffer, 0, length);
            target.Write(buffer, 0, length);
        }
    }

    public void Dispose() => scratch.Dispose();
}
