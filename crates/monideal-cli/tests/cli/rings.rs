//! The ring survives a pipe, or a note says what was lost.

use crate::Shell;

const GRADED: &str = "echo 'R=ZZ/2[x,y,z,Degrees=>{2,3,1}]; I=ideal(x*y)'";

#[test]
fn three_formats_keep_the_variables_the_degrees_and_the_field() {
    let shell = Shell::new();
    for format in ["m2", "singular", "json"] {
        for command in ["power 1", "convert", "decompose", "primary"] {
            let pipe = format!("{GRADED} | monideal {command} --to {format} | monideal intersect --to m2");
            let ran = shell.run(&pipe);
            let expected = "R = ZZ/2[x, y, z, Degrees => {2, 3, 1}];\nI = monomialIdeal(\n x*y\n);\n";
            assert!(ran.out == expected && ran.err.is_empty(), "{pipe}\n{ran:?}");
        }
    }
}

#[test]
fn any_other_format_says_what_it_drops() {
    let shell = Shell::new();
    let said = |command: &str| shell.run(&format!("{GRADED} | monideal {command}")).err;
    let all = "text does not keep unused variables such as `z`, or the degrees, or the characteristic; m2";
    assert!(said("power 2").contains(all) && said("dual").contains(all));
    assert!(said("decompose --to rows").contains("rows does not keep the degrees; m2"));
    assert_eq!(said("decompose --count"), "");
    assert_eq!(shell.run("echo 'x^2, x*y' | monideal power 2").err, "");
    assert!(said("secant 2 --to m2").contains("characteristic 2"));
    let other = format!("{GRADED} > a; echo 'ZZ/3[x]; ideal(x)' | monideal join a -");
    shell.assert_fails(&other, 2, "characteristics 2 and 3");
}

#[test]
fn shards_with_no_generators_can_be_joined() {
    let shell = Shell::new();
    let shards = "echo 'x^3, x^2*y, x*y^2' > i; for k in 1 2 3 4 5; do monideal dual i --shard $k/5; done";
    assert_eq!(shell.out(&format!("({shards}) | monideal minimize")), "x^3\nx^2*y\nx*y^2\n");
    assert_eq!(shell.out("printf 'x^2\\n<0>\\nx*y\\n<0>' | monideal minimize"), "x^2\nx*y\n");
}
