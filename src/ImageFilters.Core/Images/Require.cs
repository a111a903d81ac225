namespace ImageFilters;

internal static class Require
{
    /// <summary>Null passes, since it means "automatic". NaN does not.</summary>
    public static void InRange(double? value, double min, double max, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value is { } number && !(number >= min && number <= max))
        {
            throw new ArgumentOutOfRangeException(name, value, FormattableString.Invariant($"The value must be from {min} to {max}."));
        }
    }

    public static void NoConflict(string? conflict)
    {
        if (conflict is not null)
        {
            throw new ArgumentException(conflict);
        }
    }
}
