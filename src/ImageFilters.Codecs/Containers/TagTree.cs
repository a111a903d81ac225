namespace ImageFilters.Codecs;

/// <summary>A directory's tags and the directories below it, apart from any file, to be edited and written anew.</summary>
internal sealed class TagTree
{
    public Dictionary<TiffField, Tag> Tags { get; } = [];

    public Dictionary<TiffField, TagTree> Children { get; } = [];

    /// <summary>Setting null removes a tag.</summary>
    public Tag? this[TiffField field]
    {
        get => Tags.GetValueOrDefault(field);
        set
        {
            if (value is null)
            {
                Tags.Remove(field);
            }
            else
            {
                Tags[field] = value;
            }
        }
    }

    public bool IsEmpty => Tags.Count == 0 && Children.Values.All(child => child.IsEmpty);

    public TagTree? Below(TiffField pointer) => Children.GetValueOrDefault(pointer);

    /// <summary>Sets a tag only if it is there.</summary>
    public void Update(TiffField field, Tag value) => this[field] = this[field] is null ? null : value;

    /// <summary>True if any of the tags was there.</summary>
    public bool Remove(params TiffField[] fields)
    {
        int before = Tags.Count;
        Array.ForEach(fields, one => Tags.Remove(one));
        return Tags.Count < before;
    }
}
