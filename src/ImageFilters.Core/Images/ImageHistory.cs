using System.Collections;

namespace ImageFilters;

/// <summary>The steps that made a picture, oldest first, a line of text each: flat enough for JSON, and as one string for a CSV cell.</summary>
public sealed class ImageHistory : IReadOnlyList<string>
{
    private readonly ImageStep[] steps;

    private ImageHistory(ImageStep[] steps) => this.steps = steps;

    public int Count => steps.Length;

    internal static ImageHistory Empty { get; } = new([]);

    /// <summary>What was done, in a few plain words.</summary>
    internal string Brief => string.Join(", ", steps.Select(step => step.Words.Brief).Distinct().DefaultIfEmpty("nothing"));

    public string this[int index] => steps[index].ToString();

    /// <summary>The same steps, with their values as numbers.</summary>
    public ImageStep[] GetSteps() => [.. steps];

    public IEnumerator<string> GetEnumerator() => steps.Select(step => step.ToString()).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join(" | ", this);

    internal static ImageHistory Of(IEnumerable<ImageStep> steps) => new([.. steps]);

    internal ImageHistory Then(ImageStep step) => new([.. steps, step]);
}
