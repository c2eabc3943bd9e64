//! What the packages that users have printed rely on. `checks/packages.py` runs them in their systems.

use crate::Shell;

#[test]
fn version_1_of_the_exchange() {
    let (shell, exchanges) = (Shell::new(), include_str!("../fixtures/exchange-1.txt"));
    for exchange in exchanges.split("$ ").skip(1) {
        let (command, reply) = exchange.split_once('\n').unwrap();
        assert_eq!(shell.out(command).trim_end(), reply.trim_end(), "{command}");
    }
    shell.assert_fails("echo p_0 | monideal package answer 2 macaulay2 count 1", 2, "newer monideal");
}
